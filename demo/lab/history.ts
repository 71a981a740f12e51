import { Shelf } from '../shared/shelf.js';
import type { Stroke } from './settings.js';
import type { Specimen } from './specimen.js';

/** A sound and what has been drawn on it. */
export interface Sheet {
  specimen: Specimen;
  strokes: Stroke[];
}

/** This shape is stored. */
interface Steps {
  sheets: Sheet[];
  /** The present sheet's place. Those after it have been undone. */
  at: number;
}

/** All of the steps are stored at each change, and a sound takes up to a megabyte. */
const MOST_SOUNDS = 8;

/** Every sheet that there has been, so that neither a new sound nor a reload costs the user's work. */
export class History {
  readonly shelf = new Shelf<Steps>('lab-steps');
  private steps: Steps = { sheets: [], at: -1 };

  constructor(private readonly onChange: (sheet: Sheet) => void) {}

  get present(): Sheet | undefined {
    return this.steps.sheets.at(this.steps.at);
  }

  /** Starts with what was stored, or else with `first`. Returns whether anything was. */
  async open(first: () => Specimen): Promise<boolean> {
    const stored = await this.shelf.take();
    this.show(stored ?? { sheets: [{ specimen: first(), strokes: [] }], at: 0 });
    return stored !== undefined;
  }

  add(sheet: Sheet): void {
    const all = [...this.steps.sheets.slice(0, this.steps.at + 1), sheet];
    const kept = [...new Set(all.map(({ specimen }) => specimen))].slice(-MOST_SOUNDS);
    const sheets = all.filter(({ specimen }) => kept.includes(specimen));
    this.keep({ sheets, at: sheets.length - 1 });
  }

  /** −1 is Undo, and 1 is Redo. */
  canMove(by: -1 | 1): boolean {
    return this.steps.at + by in this.steps.sheets;
  }

  move(by: -1 | 1): void {
    if (this.canMove(by)) this.keep({ ...this.steps, at: this.steps.at + by });
  }

  private keep(steps: Steps): void {
    void this.shelf.put(steps);
    this.show(steps);
  }

  private show(steps: Steps): void {
    this.steps = steps;
    this.onChange(steps.sheets[steps.at]);
  }
}
