import type { BuildOptions } from './build';

export interface VerifySettings {
  /** Scroll, hover, click and type, and try a phone's width, the dark scheme and offline use. Default: `true`. */
  interact?: boolean;
  /** Open every page and try its controls, also where other pages are just like it. Default: `false`. */
  all?: boolean;
  /** A folder for the screenshots, outside the source and the target. Default: a new temporary one. */
  pictures?: string;
  /** The milliseconds that a page may take to load, or to answer one step. Default: 60000. */
  timeout?: number;
  /** Called with each page once it is compared, in the order of their names. */
  onPage?: (page: VerifiedPage) => unknown;
}

/** `build`'s options. Those that do not say where pages and their files are found are ignored. */
export interface VerifyOptions extends BuildOptions, VerifySettings {}

export interface VerifiedPage {
  /** From the source, with `/` between the parts. */
  page: string;
  /**
   * `missing`: the target lacks the page. `unproven`: both sides lack some of its own sheets or scripts. `unstable`: the
   * source differs from itself between visits, or does not open.
   */
  status: 'same' | 'differs' | 'missing' | 'unproven' | 'unstable';
  differences: string[];
  /** What a visitor has to do to see them. Empty if opening the page is enough. */
  steps: string[];
  /** How many steps were taken and compared. */
  stepsTaken: number;
  /** The bytes that a first visit downloads, over the wire. `null` for a page that was not shown. */
  weight: { before: number; after: number } | null;
  /** For a page that was not opened: the one of the same shape whose status it has. */
  like: string | null;
  /** The absolute paths of PNG files, taken after `steps`. `null` for a page that was not shown. */
  pictures: { before: string | null; after: string | null };
}

export interface VerifyResult {
  /** No page differs or is missing, and fewer than half are unproven. An unstable page does not count. */
  same: boolean;
  pages: VerifiedPage[];
}

/** Uses the source and the built target in Chromium as a visitor does, and reports what differs. Needs `playwright-core`. */
export function verify(options?: VerifyOptions): Promise<VerifyResult>;
