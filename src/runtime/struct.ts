/** A struct in memory, such as one of a kernel's. The build defines each, with its fields: see tools/boundary.ts. */
export interface Struct {
  readonly address: number;
  /** Views of the whole struct. */
  readonly doubles: Float64Array;
  readonly ints: Int32Array;
  readonly bytes: Uint8Array;
}

/** The fields that a struct adds. */
export type Fields<Kind extends Struct> = Omit<Kind, keyof Struct>;

export interface StructClass<Kind extends Struct> {
  new (buffer: ArrayBufferLike, address: number, size?: number): Kind;
  /** In bytes. */
  readonly size: number;
}

/** The bytes of a boolean, a whole number or a fraction, or else the struct that the field points to. */
type FieldType = 1 | 4 | 8 | StructClass<Struct>;

function accessors(size: number, index: number): PropertyDescriptor & ThisType<Struct> {
  if (size === 1) {
    return {
      get(): boolean {
        return this.bytes[index] !== 0;
      },
      set(value: boolean) {
        this.bytes[index] = value ? 1 : 0;
      },
    };
  }
  if (size === 4) {
    return {
      get(): number {
        return this.ints[index];
      },
      set(value: number) {
        this.ints[index] = value;
      },
    };
  }
  return {
    get(): number {
      return this.doubles[index];
    },
    set(value: number) {
      this.doubles[index] = value;
    },
  };
}

/** AssemblyScript lays fields out as C does: in order, each on a multiple of its size. An object is a 4-byte address. */
export function defineStruct<Kind extends Struct>(fields: Record<string, FieldType>): StructClass<Kind> {
  const links: [name: string, Linked: StructClass<Struct>, index: number][] = [];
  class Defined implements Struct {
    static size = 0;
    readonly doubles: Float64Array;
    readonly ints: Int32Array;
    readonly bytes: Uint8Array;

    constructor(
      buffer: ArrayBufferLike,
      readonly address: number,
      size = Defined.size,
    ) {
      this.doubles = new Float64Array(buffer, address, size / 8);
      this.ints = new Int32Array(buffer, address, size / 4);
      this.bytes = new Uint8Array(buffer, address, size);
      for (const [name, Linked, index] of links) Reflect.set(this, name, new Linked(buffer, this.ints[index]));
    }
  }
  let end = 0;
  for (const [name, type] of Object.entries(fields)) {
    const size = typeof type === 'number' ? type : 4;
    const index = Math.ceil(end / size);
    end = (index + 1) * size;
    if (typeof type === 'number') Object.defineProperty(Defined.prototype, name, accessors(size, index));
    else links.push([name, type, index]);
  }
  Defined.size = 8 * Math.ceil(end / 8);
  return Defined as StructClass<Struct> as StructClass<Kind>;
}

/** By their bytes, since reading a double can allocate. */
export function areEqual({ bytes: a }: Struct, { bytes: b }: Struct): boolean {
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}
