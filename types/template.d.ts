/** By name: the text of a template, or its render function. */
export type Templates = Record<string, string | Render>;

/** By full code, such as `label.Hello`. */
export type Locale = Record<string, string | (() => string)>;

export interface RenderOptions {
  templates?: Templates;
  locale?: Locale;
}

export interface Render {
  /** `templates` are searched before those given when compiling; `locale` replaces the one given then. */
  (data?: unknown, options?: RenderOptions): string;
  /** The parsed template. Its layout is private to the runtime. */
  readonly tree: { version: number; body: any[] };
}

export interface PrecompileOptions {
  /** They become part of the module. */
  templates?: Templates;
  /** The URL from which the module imports `groundup-native/browser/runtime`. Default: it holds a copy. */
  runtime?: string;
}

/** Parses once. The render function needs no DOM, and leaves the template's markup as written. */
export function compileTemplate(text: string | Uint8Array, options?: RenderOptions): Render;

/** The text of an ES module whose default export is the render function. It runs under a strict CSP. */
export function precompileTemplate(text: string | Uint8Array, options?: PrecompileOptions): string;

/** A browser's, or xmldom's. */
export interface DomParser {
  parseFromString(text: string, type: any): any;
}

export interface XmlSerializer {
  serializeToString(node: any): string;
}

export class HtmlCompiler {
  constructor(domParser: DomParser, xmlSerializer: XmlSerializer);
  domParser: DomParser;
  xmlSerializer: XmlSerializer;
  /** Renders `text`, which may have any number of roots, and passes it through the DOM. */
  compileToString(templates: Templates | undefined, locale: Locale | undefined, data: unknown, text: string): string;
  /** Renders `text` to the parser's XML Document. */
  compileToXML(templates: Templates | undefined, locale: Locale | undefined, data: unknown, text: string): any;
  /** Replaces each element with `replace-with="key"` by the template that `data[key]` names. Returns `node`. */
  compile<Node>(templates: Templates | undefined, locale: Locale | undefined, data: unknown, node: Node): Node;
}

export const HTMLCompiler: typeof HtmlCompiler;
