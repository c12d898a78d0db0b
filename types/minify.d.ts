import type { Diagnostic, TransformOptions } from './shared';

export interface MinifyHtmlOptions extends TransformOptions {
  /** The name to use in diagnostics and source maps. */
  filename?: string;
}

export interface MinifyCssOptions extends MinifyHtmlOptions {
  sourceMaps?: boolean;
}

export interface MinifyJsOptions extends MinifyCssOptions {
  /** Treat the text as a module. Default: whether `filename` ends in `.mjs`. */
  module?: boolean;
}

export interface MinifyResult {
  /** The input itself, with a warning, when it does not parse. */
  code: string;
  /** JSON, when `sourceMaps` is on. */
  map: string | null;
  warnings: Diagnostic[];
}

export function minifyHtml(text: string | Uint8Array, options?: MinifyHtmlOptions): Promise<MinifyResult>;
export function minifyHtmlSync(text: string | Uint8Array, options?: MinifyHtmlOptions): MinifyResult;
export function minifyCss(text: string | Uint8Array, options?: MinifyCssOptions): Promise<MinifyResult>;
export function minifyCssSync(text: string | Uint8Array, options?: MinifyCssOptions): MinifyResult;
export function minifyJs(text: string | Uint8Array, options?: MinifyJsOptions): Promise<MinifyResult>;
export function minifyJsSync(text: string | Uint8Array, options?: MinifyJsOptions): MinifyResult;
