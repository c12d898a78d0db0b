import type { Transform } from 'node:stream';
import type { Step } from '../internal/pipelines';

/** Passes on the bundles of each page, and then the page with its blocks replaced. */
declare function usemin(options?: usemin.Options | null): Transform;

declare namespace usemin {
  /** `<!-- action:context outPath [attrs] -->` and what follows it. */
  interface Block {
    action: string;
    context: string;
    outPath?: string;
    attrs?: string;
    /** The outermost elements, each with its attributes. */
    nodes: ({ _tagName: string } & Record<string, string>)[];
    /** The text of the opening comment, untrimmed. */
    startTag: string;
    endTag: string;
    /** A Vinyl file for each local `href` or `src`, read from `file.base`. */
    files: { path: string; relative: string; contents: Buffer }[];
  }

  /** A pipeline, or a function that gives the block's replacement. Nothing stands for the default tag. */
  type Rule = Step[] | ((block: Block, page: string) => string | null | undefined | void);

  /** By action and context. A pipeline at `build.html` gets the finished page. */
  type Rules = Record<string, Record<string, Rule>>;

  interface Options {
    rules?: Rules;
  }
}

export = usemin;
