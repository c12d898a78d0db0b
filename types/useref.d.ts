/** Returns what replaces a block of its own type, or nothing to leave the block. */
export type UserefHandler = (body: string, target: string, attributes?: string, searchPaths?: string) => unknown;

export interface UserefOptions {
  /** Remove the markers only, and keep each block's tags. */
  noconcat?: boolean;
  /** Gives the assets of one line of a block. */
  parseSourcePath?: (line: string, type: string) => string | string[] | null | undefined | false;
  /** Gives the URL to write in a block's tag. */
  transformTargetPath?: (target: string, type: string) => string;
  /** Handlers, by block type. */
  [type: string]: UserefHandler | boolean | undefined;
}

/** The new page, and the blocks by type and target. */
export type UserefResult = [
  html: string,
  map: Record<string, Record<string, { assets: string[]; searchPaths?: string }>>,
];

/** Replaces build blocks by the tags of their bundles. It reads and writes no file. */
export function useref(html: string | Uint8Array, options?: UserefOptions): Promise<UserefResult>;
export function userefSync(html: string | Uint8Array, options?: UserefOptions): UserefResult;
