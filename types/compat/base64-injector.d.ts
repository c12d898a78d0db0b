/** A file, a folder to walk, or several of those. */
export type Paths = string | string[];

/**
 * The keys are base names, or absolute paths under `fullpathMatch`. The first source that is accepted wins. In a page,
 * `image` is the `<img>` as a cheerio selection.
 */
export type Validator = (urlKey: string, sourceKey: string, url: string, sourcePath: string, image?: any) => unknown;

export interface MatchOptions {
  /** Narrows the scope's extensions, as in `['.png']`. */
  sourceTypes?: string[];
  /** Compare absolute paths, not base names. */
  fullpathMatch?: boolean;
  /** Default: the two keys are equal. For a page it needs the package cheerio. */
  validator?: Validator;
}

export interface FileOptions extends MatchOptions {
  /** Narrows `['.css', '.html']`. */
  targetTypes?: string[];
  /** Overwrite the files that change. Default: `true`. */
  resave?: boolean;
}

export interface ContentOptions extends MatchOptions {
  /** The folder that the URLs of `fromCSS` start from under `fullpathMatch`. */
  cssPath?: string;
  /** The same for `fromHTML`. */
  htmlPath?: string;
}

export interface Result {
  modified: boolean;
  nFont: number;
  nImage: number;
  type: '.css' | '.html';
  /** `content` as a `css` tree or a cheerio instance, built when first read. A page needs the package cheerio. */
  parser: any;
  content: string;
}

export interface Summary {
  /** Files examined. */
  n: number;
  nModified: number;
  contents: (Result & { filepath: string })[];
}

/** A file whose type is unknown, or not among the dotted extensions of `allowed`, gives `null`. */
export interface Encoder {
  (path: string, allowed?: string[]): Promise<string | null>;
  (paths: string[], allowed?: string[]): Promise<(string | null)[]>;
}

export interface EncoderSync {
  (path: string, allowed?: string[]): string | null;
  (paths: string[], allowed?: string[]): (string | null)[];
}

export const encodeToDataUrl: Encoder;
export const encodeToDataUrlSync: EncoderSync;
export const encodeToDataSrc: Encoder;
export const encodeToDataSrcSync: EncoderSync;
export const encodeToFontDataSrc: Encoder;
export const encodeToFontDataSrcSync: EncoderSync;

export const injectBase64: {
  (sources: Paths, targets: Paths, options: FileOptions & { resave: false }): Promise<Summary>;
  (sources: Paths, targets: Paths, options?: FileOptions): Promise<true | Summary>;
  fromCSS(sources: Paths, content: string | Buffer, options?: ContentOptions): Promise<Result>;
  fromHTML(sources: Paths, content: string | Buffer, options?: ContentOptions): Promise<Result>;
};

export const injectBase64Sync: {
  (sources: Paths, targets: Paths, options: FileOptions & { resave: false }): Summary;
  (sources: Paths, targets: Paths, options?: FileOptions): true | Summary;
  fromCSS(sources: Paths, content: string | Buffer, options?: ContentOptions): Result;
  fromHTML(sources: Paths, content: string | Buffer, options?: ContentOptions): Result;
};

export interface Scope {
  encodeToDataUrl: Encoder;
  encodeToDataUrlSync: EncoderSync;
  encodeToDataSrc: Encoder;
  encodeToDataSrcSync: EncoderSync;
  encodeToFontDataSrc: Encoder;
  encodeToFontDataSrcSync: EncoderSync;
  injectBase64: typeof injectBase64;
  injectBase64Sync: typeof injectBase64Sync;
}

/** Injects fonts only. */
export const font: Scope;
/** Injects images only. */
export const image: Scope;
