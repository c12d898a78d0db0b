/** A build block, as hooks see it. */
export interface Block {
  type: string;
  /** The output in the marker. Under `resolveFromPage`, steps see a relative one as a path from the root. */
  dest: string;
  /** The URLs of its tags, as written. */
  src: string[];
  /** Its lines, with the markers. */
  raw: string[];
  indent: string;
  /** The text in the marker's parentheses, if any. */
  searchPath: string[];
  startFromRoot: false;
  /** The last `media` among its tags. */
  media?: string;
  defer?: boolean;
  async?: boolean;
  conditionalStart?: string[];
  conditionalEnd?: string[];
}

export interface StepContext {
  /** An array when `root` is one, for the first step. */
  inDir: string | string[];
  inFiles: string[];
  outDir: string;
  /** A step sets this to the files that it makes, relative to `outDir`. */
  outFiles: string[];
  last: boolean;
  /** The config of the task that the step is named for. */
  options: any;
}

export interface FileMapping {
  dest: string;
  src: string[];
}

export interface Step {
  /** The task to configure. */
  name: string;
  /** The `files` of a step join the `generated` target. What a post-processor returns joins the task's config. */
  createConfig(context: StepContext, block: Block): { files?: FileMapping[]; [key: string]: unknown } | void;
}

/** Lists by block type. A string is `concat`, `cssmin`, `uglify` (or `uglifyjs`) or `requirejs`. */
export interface Flow {
  /** By default `{ js: ['concat', 'uglify'], css: ['concat', 'cssmin'] }`. */
  steps?: Record<string, (string | Step)[]>;
  post?: Record<string, (string | Step)[]>;
}

/** The options of the Grunt task `useminPrepare`. */
export interface PrepareOptions {
  /** The folder for the last step's files. By default `dist`. */
  dest?: string;
  /** The folder for the other steps' files. By default `.tmp`. */
  staging?: string;
  /** Where sources are looked for; the first hit wins. By default the page's folder. */
  root?: string | string[];
  /** One flow, or flows by target name. */
  flow?: Flow | Record<string, Flow>;
  /**
   * Resolves as a browser does: a relative URL from the page's place under `root` (or `dest`, for an output), and
   * `/x` from `root` (or `dest`) itself. `root` then defaults to the deepest folder that holds the target's pages.
   */
  resolveFromPage?: boolean;
}

/** Group 1 is the reference. `toPath` turns it into a path to look up, and `toUrl` turns the outcome back. */
export type Pattern = [
  expression: RegExp,
  description?: string,
  toPath?: (reference: string) => string,
  toUrl?: (revved: string) => string,
];

/** The options of the Grunt task `usemin`. */
export interface Options {
  /** How to read the files of a target that is not itself named `html`, `css`, `json` or `svg`. */
  type?: string;
  /** Where revved files are looked for. By default the folder of the file that refers to them. */
  assetsDirs?: string | string[];
  /** A JSON file that maps paths to revved paths. By default `grunt.filerev.summary` is used, or else the disk. */
  revmap?: string;
  /** More references, by target name or `type`. */
  patterns?: Record<string, Pattern[]>;
  /** The tag for a block, by its type. */
  blockReplacements?: Record<string, (block: Block) => string>;
  /** Looks for a relative reference from its own file first, and only then in `assetsDirs`. */
  resolveFromPage?: boolean;
}
