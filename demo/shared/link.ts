// Settings as the fragment of a URL, such as #v=2&semitones=-5&preserveFormants=1.
// People keep these links. A page's names, ranges and initial values are part of the format: changing one needs a new
// version, and a way to read the old.

/** The most that a notice quotes of a link. */
const LONGEST_QUOTE = 120;

type Value = number | boolean | string;
/** Reads one setting. Undefined for a text that is not one of its values. */
type Reader<Setting> = (text: string) => Setting | undefined;

export interface LinkFormat<Settings> {
  /** Also what a setting is when the link leaves it out. */
  initial: Settings;
  /** Only these settings are kept in the link. */
  readers: { [Name in keyof Settings]?: Reader<Settings[Name]> };
  /** Replacements for settings that do not go together. */
  mend?: (settings: Settings) => Partial<Settings>;
  /**
   * One function for each version before the present one, from version 1 on. It gives the changes that keep a link's
   * meaning in the next version. `has` tells whether the link names a setting.
   */
  upgrades?: ((settings: Settings, has: (name: keyof Settings & string) => boolean) => Partial<Settings>)[];
}

const textOf = (value: Value): string => String(typeof value === 'boolean' ? Number(value) : value);

export const oneOf =
  <const Setting extends Value>(values: readonly Setting[]): Reader<Setting> =>
  (text) =>
    values.find((value) => textOf(value) === text);

export const flag = oneOf<boolean>([false, true]);

export const within =
  ({ min, max, step }: { min: number; max: number; step?: number }): Reader<number> =>
  (text) => {
    const value = (step === 1 ? /^-?\d+$/ : /^-?\d*\.?\d+$/).test(text) ? Number(text) : NaN;
    return value >= min && value <= max ? value : undefined;
  };

export function writeLink<Settings>(
  settings: Settings,
  { initial, readers, upgrades = [] }: LinkFormat<Settings>,
): string {
  const changed = (Object.keys(readers) as (keyof Settings & string)[]).filter(
    (name) => settings[name] !== initial[name],
  );
  return `#${new URLSearchParams([['v', `${upgrades.length + 1}`], ...changed.map((name) => [name, textOf(settings[name] as Value)])]).toString()}`;
}

/** Always gives usable settings. `notice` says what in the link was not used. */
export function readLink<Settings extends object>(
  fragment: string,
  { initial, readers, mend, upgrades = [] }: LinkFormat<Settings>,
): { settings: Settings; notice?: string } {
  const entries = new URLSearchParams(fragment.replace(/^#/, ''));
  const settings = { ...initial };
  if (entries.size === 0) return { settings };
  const version = within({ min: 1, max: upgrades.length + 1, step: 1 })(entries.get('v') ?? '');
  if (version === undefined)
    return {
      settings,
      notice: 'This link is damaged, or is for another version of this page. The usual settings apply.',
    };
  entries.delete('v');

  const refused: string[] = [];
  for (const [text, given] of entries) {
    const name = text as keyof Settings;
    const value = Object.hasOwn(readers, name) ? readers[name]?.(given.trim()) : undefined;
    if (value === undefined) refused.push(`${text}=${given}`);
    else settings[name] = value;
  }
  for (const upgrade of upgrades.slice(version - 1))
    Object.assign(
      settings,
      upgrade(settings, (name) => entries.has(name)),
    );
  const mended: Partial<Settings> = mend?.(settings) ?? {};
  for (const name of Object.keys(mended))
    if (entries.has(name) && settings[name as keyof Settings] !== mended[name as keyof Settings])
      refused.push(`${name}=${entries.get(name) ?? ''}`);
  const quote = refused.join(', ').slice(0, LONGEST_QUOTE);
  return {
    settings: { ...settings, ...mended },
    notice: quote ? `This page cannot use a part of the link, and keeps its usual setting there: ${quote}` : undefined,
  };
}
