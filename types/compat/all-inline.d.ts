/** Inlines what the descendants of `root` refer to, in place. */
declare function allInline(root: Document | Element, read: allInline.ReadFunction): Promise<void>;

declare namespace allInline {
  /** Gives the content of `src`. Nothing, or an empty string, leaves the reference alone. */
  type ReadFunction = (
    src: string,
    kind: 'text' | 'data-uri',
  ) => Promise<string | null | undefined> | string | null | undefined;

  /** A reader for the URLs that are written in the file `parent`. */
  function wrapRead(parent: string | null | undefined, read: ReadFunction): ReadFunction;

  export { allInline as default, ReadFunction, wrapRead };
}

export = allInline;
