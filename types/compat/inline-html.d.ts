/** Embeds every local script, sheet and image. `input` is the path of a page, or the HTML itself. */
declare function inline(input: string, options: inline.Options & { verbose: true }): Promise<inline.Result>;
declare function inline(input: string, options?: inline.Options & { verbose?: false }): Promise<string>;
declare function inline(input: string, options?: inline.Options): Promise<string | inline.Result>;

declare namespace inline {
  interface Options {
    /** URLs start from its folder. `.` by default. */
    filename?: string;
    /** For the Less compiler. `filename`, `rootpath`, `relativeUrls` and `async` are overridden. */
    less?: Record<string, unknown>;
    /** Resolves to a `Result` in place of the HTML. */
    verbose?: boolean;
  }

  interface Result {
    html: string;
    /** `filename` as given, then the absolute paths of what was embedded. */
    files: string[];
  }

  /** What a call rejects with. */
  interface Failure extends Error {
    /** The page or sheet that has the fault. */
    filename: string;
    /** Every file named so far, also a missing one. */
    files: string[];
  }

  function html(html: string | Buffer, options: Options & { verbose: true }): Promise<Result>;
  function html(html: string | Buffer, options?: Options & { verbose?: false }): Promise<string>;
  function html(html: string | Buffer, options?: Options): Promise<string | Result>;

  function file(filename: string, options: Options & { verbose: true }): Promise<Result>;
  function file(filename: string, options?: Options & { verbose?: false }): Promise<string>;
  function file(filename: string, options?: Options): Promise<string | Result>;
}

export = inline;
