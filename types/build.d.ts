import type { MapInput } from './map';
import type { OptimizeOptions } from './optimize';
import type { Diagnostic, Embedding, MarkerOptions, ResolveOptions, TransformOptions } from './shared';
import type { VerifyResult, VerifySettings } from './verify';

/** How pages and their files are transformed, in a folder or in a stream. */
export interface PageOptions extends TransformOptions, ResolveOptions, MarkerOptions {
  /** Join neighbouring local tags without any markers. Default: `false`. */
  bundle?: boolean;
  /** What goes into the pages and sheets that name it. Default: `'marked'`. */
  inline?: Embedding;
  /** `true`, the default: hashed bundle names, and `?v=` on other scripts and sheets. `'names'` renames every asset. */
  hash?: boolean | 'names';
  /** Default: `false`. */
  sourceMaps?: boolean;
  /** A prefix, such as a CDN's, for the URLs of assets. */
  publicPath?: string;
  /** Make visitors download less and see the page sooner. Its `photos` imply `images`. Default: `false`. */
  optimize?: boolean | OptimizeOptions;
  /** Make PNG, JPEG and SVG files smaller, without changing a pixel. Default: `false`. */
  images?: boolean;
  /** Remove calls of `console.log`, other than in `*.min.js`. Default: `false`. */
  dropConsole?: boolean;
  /** Use the `.min` twins of libraries, and drop a link to the root `favicon.ico`. Default: `false`. */
  cleanReferences?: boolean;
  /** A folder that spares unchanged work between runs. */
  cache?: string;
}

export interface BuildOptions extends PageOptions {
  /** Default: `src` if it exists, else the working folder. */
  source?: string;
  /** Default: `dist`. */
  target?: string;
  /** Globs of the files to treat as pages. Default: every `.html` and `.htm` file. */
  pages?: string | string[];
  /** Globs of files and folders to leave out, unless a page loads them. `'!path'` publishes a file that looks private. */
  exclude?: string | string[];
  /** Render each page as a template, from `data`. Default: `false`. */
  templates?:
    | boolean
    | {
        /** A folder in the source, which is not published. Default: `partials`. */
        partials?: string;
        /** The translations, or the path of a JSON file of them. */
        locale?: string | Record<string, string | (() => string)>;
      };
  /** A file in the target for the manifest, in gulp-rev's format. */
  manifest?: string;
  /** Expand the tags of compile-html. `url` goes before the paths of `#asset` and `#url`. Default: `false`. */
  layouts?: boolean | { url?: string };
  /** Add a service worker that stores the site. Default: `false`. */
  offline?: boolean;
  /** Write long-expiry rules for hashed files to `.htaccess` and `_headers`. Default: `false`. */
  cacheHeaders?: boolean;
  /** Write only what the site leads to. Default: `false`. */
  prune?: boolean;
  /** Remove from the target what this build did not produce. A target that holds other work is refused. Default: `false`. */
  clean?: boolean;
  /** Write a size report to this file, or to `groundup-report.html` in the working folder. Default: `false`. */
  report?: boolean | string;
  /**
   * Use the new site in Chromium, and put it in place only if it is the same as its source. Otherwise the build fails with
   * the code `not-verified`, and the error has `verified`. Needs `playwright-core`. Default: `false`.
   */
  verify?:
    | boolean
    | (VerifySettings & {
        /** Globs of the pages that are built, but not compared. */
        exclude?: string | string[];
      });
  /** Fail on any warning about the site's files, and leave the target as it was. Default: `false`. */
  strict?: boolean;
}

export interface OutputFile {
  /** From the target, with `/` between the parts. */
  path: string;
  size: number;
  /** The files it was made from, from the source folder. */
  sources: string[];
}

export interface BuildResult {
  files: OutputFile[];
  /** The path that each asset or bundle was asked for by, and the path it was written to. */
  manifest: Record<string, string>;
  warnings: Diagnostic[];
  /** With `prune`: the files that were left out, from the source folder. */
  pruned?: string[];
  /** The private keys, env files and option files that were left out, from the source folder. Absent if there are none. */
  withheld?: string[];
  /** With `clean`: the files that were removed, from the target. */
  cleaned?: string[];
  /** The sub-path that the site is served under, if it has one. */
  base?: string;
  /** The absolute path of the report, if one was asked for. */
  report?: string;
  /** With `verify`: what was compared. */
  verified?: VerifyResult;
}

/** Turns a folder of pages into the same site, smaller, or builds an application map. If it fails, the target is as it was. */
export function build(input?: BuildOptions | MapInput): Promise<BuildResult>;
