/** The options of the Grunt task `applymin`. */
export interface Options {
  /**
   * Runs on each tag of a block; group 1 is the path of the source, from the working folder. By default that is the
   * quoted text in `src` or `href` that ends in `.js` or `.css`.
   */
  staticPattern?: RegExp;
}

/** The config of the task. Both targets are required. */
export interface Config {
  options?: Options;
  /** Globs of the templates, which `applymin:endmin` overwrites. */
  beginmin: string | string[];
  /** The folder of the bundles. */
  endmin: string;
}

/** What `beginmin` leaves for `endmin`: the template of each bundle, by the bundle's path. */
export type Bundles = Map<string, string>;
