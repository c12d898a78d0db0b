import type { Transform } from 'node:stream';

/** Replaces the contents of each file with the filled template. */
declare function img64(options?: img64.Options): Transform;

declare namespace img64 {
  interface Options {
    /** Takes `{key}`, `{name}`, `{base}`, `{ext}`, `{dir}`, `{root}`, `{mimetype}` and `{data}`, in any case. */
    template?: string;
  }

  /** Lower-case extension to media type. Any other extension gives `image/` and itself. */
  let mimetypes: Record<string, string>;
  /** Another name for `mimetypes`. */
  let mimetypeDictionary: Record<string, string>;
}

export = img64;
