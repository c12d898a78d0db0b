export interface ReadEntry {
  selector: string;
  attribute: string;
  /** The key in `data`. */
  writeto: string;
  /** Join each local URL to the folder of `filename`. */
  isPath?: boolean;
}

export interface AttributeEntry {
  selector: string;
  attribute: string;
  value: string | number | boolean;
}

export interface MarkupEntry {
  selector: string;
  html: string;
}

export interface TextEntry {
  selector: string;
  text: string | number | boolean;
}

/** The entries run in the order of this list, and each sees the result of those before it. */
export interface HtmlEdits {
  /** Lists the values of an attribute, in document order. */
  read?: ReadEntry | ReadEntry[];
  /** Deletes the elements that a selector matches. */
  remove?: string | string[];
  /** Sets an attribute. */
  update?: AttributeEntry | AttributeEntry[];
  /** Puts text before the value of an attribute, where there is one. */
  prefix?: AttributeEntry | AttributeEntry[];
  /** Puts text after the value of an attribute, where there is one. */
  suffix?: AttributeEntry | AttributeEntry[];
  /** Inserts markup after the children. */
  append?: MarkupEntry | MarkupEntry[];
  /** Inserts markup before the children. */
  prepend?: MarkupEntry | MarkupEntry[];
  /** Replaces the children by text. */
  text?: TextEntry | TextEntry[];
}

export interface EditHtmlOptions extends HtmlEdits {
  /** The page's path, for `isPath`. */
  filename?: string;
}

export interface EditHtmlResult {
  html: string;
  /** What `read` found, by `writeto`. */
  data: Record<string, string[]>;
}

/** Reads and edits a page by CSS selector. All other bytes stay as they are. It reads and writes no file. */
export function editHtml(html: string | Uint8Array, edits?: EditHtmlOptions): Promise<EditHtmlResult>;
export function editHtmlSync(html: string | Uint8Array, edits?: EditHtmlOptions): EditHtmlResult;
