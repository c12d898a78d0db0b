/**
 * The parts of `optimize`. If one is set to `true`, only those that are named are on. Otherwise all are, other than
 * those that are set to `false`.
 */
export interface OptimizeOptions {
  /** Encode photos again, as WebP where their URL may change. */
  photos?:
    | boolean
    | {
        /** The least SSIMULACRA 2 score against the source, from 30 to 95. Default: 66. */
        quality?: number;
      };
  /** Cut fonts down to the characters in use. The whole font stays behind the cut one. */
  fonts?:
    | boolean
    | {
        /** Further characters, and names of icons, for the cut fonts to have. */
        keep?: string | string[];
      };
  /** Leave out the rules that nothing in the site can match. */
  unusedCss?:
    | boolean
    | {
        /** Classes, ids and animations that count as used. In a string, `*` stands for any text. */
        keep?: string | RegExp | (string | RegExp)[];
      };
  /** Write `.br` and `.gz` twins, and the rules for Apache to send them. */
  compress?: boolean;
  /** Let images below the first screen load when they are needed, if their room is fixed. */
  lazy?: boolean;
  /** Put the rules that a page's markup needs into the page, and load its sheets without blocking. */
  firstPaint?: boolean;
  /** Globs of the files and folders that no part changes. */
  exclude?: string | string[];
  /** The hosts of remote scripts that put no classes on the page and do not read its images, such as analytics. */
  trust?: string | string[];
}
