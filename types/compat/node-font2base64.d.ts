/** A file, a folder to walk, or several of those. */
export type Paths = string | string[];

/** The keys are base names, or absolute paths under `fullpathMatch`. The first font that is accepted wins. */
export type Validator = (urlKey: string, fontKey: string, url: string, fontPath: string) => unknown;

export interface MatchOptions {
  /** Default: `.svg`, `.ttf`, `.otf`, `.eot`, `.sfnt`, `.woff2` and `.woff`. */
  fontTypes?: string[];
  /** Compare absolute paths, not base names. */
  fullpathMatch?: boolean;
  /** Default: the two keys are equal. */
  validator?: Validator;
}

export interface FileOptions extends MatchOptions {
  /** Default: `.css`, `.scss` and `.less`, all read as CSS. */
  cssTypes?: string[];
  /** Overwrite the files that change. Default: `true`. */
  resave?: boolean;
}

export interface ContentOptions extends MatchOptions {
  /** The folder that URLs start from under `fullpathMatch`. */
  root?: string;
}

export interface Result {
  modified: boolean;
  content: string;
}

export interface FileResult extends Result {
  filepath: string;
}

/** A file that is not a font gives `null`. */
export interface Encoder {
  (path: string): Promise<string | null>;
  (paths: string[]): Promise<(string | null)[]>;
}

export interface EncoderSync {
  (path: string): string | null;
  (paths: string[]): (string | null)[];
}

export const encodeToDataUrl: Encoder;
export const encodeToDataUrlSync: EncoderSync;
export const encodeToDataSrc: Encoder;
export const encodeToDataSrcSync: EncoderSync;

export const injectBase64: {
  (fonts: Paths, styles: Paths, options: FileOptions & { resave: false }): Promise<FileResult[]>;
  (fonts: Paths, styles: Paths, options?: FileOptions): Promise<true | FileResult[]>;
  fromContent(fonts: Paths, content: string, options?: ContentOptions): Promise<Result>;
  fromBuffer(fonts: Paths, buffer: Buffer, options?: ContentOptions): Promise<Result>;
};

export const injectBase64Sync: {
  (fonts: Paths, styles: Paths, options: FileOptions & { resave: false }): FileResult[];
  (fonts: Paths, styles: Paths, options?: FileOptions): true | FileResult[];
  fromContent(fonts: Paths, content: string, options?: ContentOptions): Result;
  fromBuffer(fonts: Paths, buffer: Buffer, options?: ContentOptions): Result;
};

declare const all: {
  encodeToDataUrl: Encoder;
  encodeToDataUrlSync: EncoderSync;
  encodeToDataSrc: Encoder;
  encodeToDataSrcSync: EncoderSync;
  injectBase64: typeof injectBase64;
  injectBase64Sync: typeof injectBase64Sync;
};
export default all;
