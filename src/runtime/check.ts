// Argument checks for the public functions. Each error names the argument and what it may be.

/** By its tag, so that an object from another frame or context is known too. */
export function typeOf(value: object): string {
  return Object.prototype.toString.call(value).slice('[object '.length, -1);
}

/** Names a value in an error: a number or a string as it is, and an object by its type. */
export function describe(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'function') return 'a function';
  if (Array.isArray(value)) return 'an array';
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value !== 'object' || value === null) return String(value);
  const type = typeOf(value);
  if (type === 'Object') return 'an object';
  return `${/^[AEIO]/.test(type) ? 'an' : 'a'} ${type}`;
}

function inRange(name: string, value: unknown, min: number, max: number, whole: boolean): number {
  const valid = whole ? Number.isInteger(value) : Number.isFinite(value);
  if (typeof value === 'number' && valid && value >= min && value <= max) return value;
  const range = max === Infinity ? `of ${min} or more` : `from ${min} to ${max}`;
  const message = `${name} must be a ${whole ? 'whole ' : ''}number ${range}, not ${describe(value)}`;
  throw typeof value === 'number' ? new RangeError(message) : new TypeError(message);
}

export function checkNumber(name: string, value: unknown, min: number, max = Infinity): number {
  return inRange(name, value, min, max, false);
}

export function checkInteger(name: string, value: unknown, min: number, max = Infinity): number {
  return inRange(name, value, min, max, true);
}

export function checkBoolean(name: string, value: unknown): boolean {
  if (typeof value === 'boolean') return value;
  throw new TypeError(`${name} must be true or false, not ${describe(value)}`);
}

export function checkChoice<Choice extends string>(name: string, value: unknown, choices: readonly Choice[]): Choice {
  const choice = choices.find((candidate) => candidate === value);
  if (choice !== undefined) return choice;
  throw new RangeError(`${name} must be one of ${choices.map(describe).join(', ')}, not ${describe(value)}`);
}

export function checkObject(name: string, value: unknown): object {
  if (typeof value === 'object' && value !== null && !Array.isArray(value)) return value;
  throw new TypeError(`${name} must be an object, not ${describe(value)}`);
}

/** Refuses anything but an object whose keys are all `known`. */
export function checkKeys(name: string, value: unknown, known: readonly string[]): void {
  const stranger = Object.keys(checkObject(name, value)).find((key) => !known.includes(key));
  if (stranger !== undefined) throw new TypeError(`${name}.${stranger} is unknown; use ${known.join(', ')}`);
}

/** By its tag, as `typeOf` does, but without making a string. */
export function isFloat32Array(value: unknown): value is Float32Array {
  if (!ArrayBuffer.isView(value)) return false;
  return value instanceof Float32Array || Reflect.get(value, Symbol.toStringTag) === 'Float32Array';
}

export function isInt16Array(value: unknown): value is Int16Array {
  return ArrayBuffer.isView(value) && typeOf(value) === 'Int16Array';
}

export function checkSamples(name: string, value: unknown): Float32Array {
  if (isFloat32Array(value)) return value;
  throw new TypeError(`${name} must be a Float32Array, not ${describe(value)}`);
}
