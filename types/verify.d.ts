import type { BuildOptions } from './build';

/** `build`'s options. Those that do not say where pages and their files are found are ignored. */
export interface VerifyOptions extends BuildOptions {
  /** A folder for the screenshots, outside the source and the target. Default: a new temporary one. */
  pictures?: string;
  /** The milliseconds that one visit of a page may take. Default: 60000. */
  timeout?: number;
  /** Called with each page as soon as it is compared. */
  onPage?: (page: VerifiedPage) => unknown;
}

export interface VerifiedPage {
  /** From the source, with `/` between the parts. */
  page: string;
  /** `unstable`: the source differs from itself between visits, or does not open. `missing`: the target lacks the page. */
  status: 'same' | 'differs' | 'unstable' | 'missing';
  differences: string[];
  /** The absolute paths of PNG files. `null` for a page that was not shown. */
  pictures: { before: string | null; after: string | null };
}

export interface VerifyResult {
  /** No page differs or is missing. An unstable page does not count. */
  same: boolean;
  pages: VerifiedPage[];
}

/** Opens every page of the source and of the built target in Chromium, and reports what differs. Needs `playwright-core`. */
export function verify(options?: VerifyOptions): Promise<VerifyResult>;
