// Made from the types in src/jobs by `npm run typings`. Do not edit it.

export interface Jobs {
  build: {
    options: {
      source?: string;
      target?: string;
      pages?: string[];
      exclude?: string[];
      manifest?: string | null;
      searchPaths?: string[];
      prefixes?: Record<string, string>;
      clean?: boolean;
      strict?: boolean;
      /** The size report needs the pages and the pins. */
      listsPages?: boolean;
      summarizes?: boolean;
      /** JavaScript gets to see the site before it is put in place. */
      isInspected?: boolean;
      cacheHeaders?: boolean;
      /** The files that the options came from, and the report. */
      ownFiles?: string[];
      /** What has changed since the last build of a watcher. None when there is no watcher. */
      changed?: string[] | null;
      minify?: Levels;
      /** Scripts go through the compressor at the safe level too. Only drop-ins ask for this. */
      compresses?: boolean;
      bundle?: boolean;
      hash?: Hashing;
      sourceMaps?: boolean;
      targets?: Targets | null;
      publicPath?: string | null;
      /** The path or the URL at which the site is served. */
      base?: string | null;
      prune?: boolean;
      inline?: Embedding;
      cache?: string | null;
      images?: boolean;
      optimize?: Optimize;
      dropConsole?: boolean;
      cleanReferences?: boolean;
      offline?: boolean;
      /** Pages may have the tags of compile-html, which JavaScript expands. */
      layouts?: boolean;
      choices?: Choices;
      /** Pages are templates, which JavaScript renders. */
      renders?: boolean;
    };
    result: {
      /** For a watcher, only those that were made again. */
      files: Output[];
      manifest: Record<string, string>;
      warnings: Diagnostic[];
      /** False when `strict` turned the warnings into a failure. */
      written: boolean;
      /** The outputs of a watcher's earlier builds that are gone. */
      removed: string[];
      /** The site paths of the pages, if they were asked for. */
      pages: string[];
      /** What is pinned and why, if the pages were asked for. */
      pins: Diagnostic[];
      /** If it was asked for. */
      savings: Saving[];
      /** What each part of `optimize` has saved. */
      gains: Gain[];
      /** What `prune` has left out. */
      pruned: string[] | null;
      /** The secrets that were left out, if there are any. */
      withheld: string[] | null;
      /** What `clean` has removed. */
      cleaned: string[] | null;
      /** The site's sub-path, if it has one. */
      base: string | null;
    };
    asks: 'chores' | 'inspect';
  };
  buildMap: {
    options: {
      source: string;
      target: string;
      entries: MapEntry[];
      summarizes?: boolean;
      minify?: Levels;
      /** Scripts go through the compressor at the safe level too. Only drop-ins ask for this. */
      compresses?: boolean;
      bundle?: boolean;
      hash?: Hashing;
      sourceMaps?: boolean;
      targets?: Targets | null;
      publicPath?: string | null;
      /** The path or the URL at which the site is served. */
      base?: string | null;
      prune?: boolean;
      inline?: Embedding;
      cache?: string | null;
      images?: boolean;
      optimize?: Optimize;
      dropConsole?: boolean;
      cleanReferences?: boolean;
      offline?: boolean;
      /** Pages may have the tags of compile-html, which JavaScript expands. */
      layouts?: boolean;
      choices?: Choices;
      /** Pages are templates, which JavaScript renders. */
      renders?: boolean;
    };
    result: {
      files: Output[];
      warnings: Diagnostic[];
      /** What each entry read, by its name. */
      inputs: Record<string, string[]>;
      /** If it was asked for. */
      savings: Saving[];
    };
    asks: 'chores';
  };
  buildStream: {
    options: {
      source?: string;
      /** Site paths. */
      pages?: string[];
      /** The files of the stream, by site path, and where their content is. */
      overlays?: Record<string, string>;
      searchPaths?: string[];
      prefixes?: Record<string, string>;
      minify?: Levels;
      /** Scripts go through the compressor at the safe level too. Only drop-ins ask for this. */
      compresses?: boolean;
      bundle?: boolean;
      hash?: Hashing;
      sourceMaps?: boolean;
      targets?: Targets | null;
      publicPath?: string | null;
      /** The path or the URL at which the site is served. */
      base?: string | null;
      prune?: boolean;
      inline?: Embedding;
      cache?: string | null;
      images?: boolean;
      optimize?: Optimize;
      dropConsole?: boolean;
      cleanReferences?: boolean;
      offline?: boolean;
      /** Pages may have the tags of compile-html, which JavaScript expands. */
      layouts?: boolean;
      choices?: Choices;
      /** Pages are templates, which JavaScript renders. */
      renders?: boolean;
    };
    result: {
      /** In base64, by place. */
      files: Record<string, string>;
      manifest: Record<string, string>;
      warnings: Diagnostic[];
    };
    asks: 'chores';
  };
  bundleFiles: {
    options: {
      sources?: string[];
      /** To ES2015. */
      lowers?: boolean;
      minifies?: boolean;
      format?: Format;
      external?: string[];
      globals?: Record<string, string>;
      /** The global that holds the exports of `iife` and `umd`. */
      globalName?: string | null;
      /** Only change the format: follow no import, and drop no code. */
      converts?: boolean;
      /** As GroundUp's rollup does: a script without imports is strict too, and an external needs no `__esModule` mark. */
      followsRollup?: boolean;
    };
    result: {
      code: string;
      /** Those of each source. */
      modules: ModuleSummary[][];
    };
    asks: never;
  };
  bundleText: {
    options: {
      sources?: string[];
      /** To ES2015. */
      lowers?: boolean;
      minifies?: boolean;
      format?: Format;
      external?: string[];
      globals?: Record<string, string>;
      /** The global that holds the exports of `iife` and `umd`. */
      globalName?: string | null;
      /** Only change the format: follow no import, and drop no code. */
      converts?: boolean;
      /** As GroundUp's rollup does: a script without imports is strict too, and an external needs no `__esModule` mark. */
      followsRollup?: boolean;
    };
    result: {
      code: string;
      /** Those of each source. */
      modules: ModuleSummary[][];
    };
    asks: never;
  };
  check: {
    options: {
      source?: string;
      target?: string;
      pages?: string[];
      exclude?: string[];
      manifest?: string | null;
      searchPaths?: string[];
      prefixes?: Record<string, string>;
      clean?: boolean;
      strict?: boolean;
      /** The size report needs the pages and the pins. */
      listsPages?: boolean;
      summarizes?: boolean;
      /** JavaScript gets to see the site before it is put in place. */
      isInspected?: boolean;
      cacheHeaders?: boolean;
      /** The files that the options came from, and the report. */
      ownFiles?: string[];
      /** What has changed since the last build of a watcher. None when there is no watcher. */
      changed?: string[] | null;
      minify?: Levels;
      /** Scripts go through the compressor at the safe level too. Only drop-ins ask for this. */
      compresses?: boolean;
      bundle?: boolean;
      hash?: Hashing;
      sourceMaps?: boolean;
      targets?: Targets | null;
      publicPath?: string | null;
      /** The path or the URL at which the site is served. */
      base?: string | null;
      prune?: boolean;
      inline?: Embedding;
      cache?: string | null;
      images?: boolean;
      optimize?: Optimize;
      dropConsole?: boolean;
      cleanReferences?: boolean;
      offline?: boolean;
      /** Pages may have the tags of compile-html, which JavaScript expands. */
      layouts?: boolean;
      choices?: Choices;
      /** Pages are templates, which JavaScript renders. */
      renders?: boolean;
    };
    result: {
      findings: Diagnostic[];
      notes: Diagnostic[];
      /** Those of the source folder that something refers to, for the linters. */
      used: string[];
    };
    asks: 'chores';
  };
  collectCss: {
    options: {
      settings: MergeSettings;
      /** Where to read the page and where to write it. Without them it is the input, and only its sheets are written. */
      files?: [string, string] | null;
    };
    result: {
      text: string;
      sources: SheetSources;
      warnings: MissingSheet[];
    };
    asks: 'doubtfulSheet' | 'sheetUrls';
  };
  dataUrl: {
    options: {
      /** A file to read in place of the input. */
      path?: string | null;
      filename?: string;
      type?: string | null;
      base64?: boolean;
    };
    result: string;
    asks: never;
  };
  decode: {
    options: {
      /** Decides which declaration of an encoding counts. */
      language: TextLanguage;
    };
    result: {
      text: string;
      encoding: string;
      bom: boolean;
    };
    asks: never;
  };
  editHtml: {
    options: {
      entries: EditEntry[];
      /** For messages. It may be empty. */
      filename: string;
    };
    result: {
      text: string;
      /** Otherwise the text is empty, since the caller has the page. */
      isChanged: boolean;
      /** The values that each `read` entry has found. */
      readings: string[][];
    };
    asks: never;
  };
  embedScript: {
    options: {
      module?: boolean;
    };
    result: string;
    asks: never;
  };
  embedSource: {
    options: {
      source: MarkedSource;
      settings: InlineSourceSettings;
    };
    result: {
      text: string;
      source: MarkedSource;
      /** Set where the content goes into an attribute, and is not to be wrapped. */
      frame: ContentFrame | null;
    };
    asks: never;
  };
  embedStyle: {
    options: Record<string, never>;
    result: string;
    asks: never;
  };
  encode: {
    options: {
      encoding: string;
      bom: boolean;
    };
    result: string;
    asks: never;
  };
  expandBraces: {
    options: {
      pattern: string;
      folder?: string;
    };
    result: string[];
    asks: never;
  };
  expandGlob: {
    options: {
      pattern: string;
      folder?: string;
    };
    result: string[];
    asks: never;
  };
  fillSlots: {
    options: {
      fillings: Filling[];
    };
    result: {
      text: string;
    };
    asks: never;
  };
  filterGlob: {
    options: {
      pattern: string;
      paths: string[];
    };
    result: string[];
    asks: never;
  };
  findBase: {
    options: {
      source?: string;
      target?: string;
      pages?: string[];
      exclude?: string[];
      manifest?: string | null;
      searchPaths?: string[];
      prefixes?: Record<string, string>;
      clean?: boolean;
      strict?: boolean;
      /** The size report needs the pages and the pins. */
      listsPages?: boolean;
      summarizes?: boolean;
      /** JavaScript gets to see the site before it is put in place. */
      isInspected?: boolean;
      cacheHeaders?: boolean;
      /** The files that the options came from, and the report. */
      ownFiles?: string[];
      /** What has changed since the last build of a watcher. None when there is no watcher. */
      changed?: string[] | null;
      minify?: Levels;
      /** Scripts go through the compressor at the safe level too. Only drop-ins ask for this. */
      compresses?: boolean;
      bundle?: boolean;
      hash?: Hashing;
      sourceMaps?: boolean;
      targets?: Targets | null;
      publicPath?: string | null;
      /** The path or the URL at which the site is served. */
      base?: string | null;
      prune?: boolean;
      inline?: Embedding;
      cache?: string | null;
      images?: boolean;
      optimize?: Optimize;
      dropConsole?: boolean;
      cleanReferences?: boolean;
      offline?: boolean;
      /** Pages may have the tags of compile-html, which JavaScript expands. */
      layouts?: boolean;
      choices?: Choices;
      /** Pages are templates, which JavaScript renders. */
      renders?: boolean;
    };
    result: string;
    asks: never;
  };
  findBlocks: {
    options: {
      /** What messages call the text. */
      filename: string;
      dialect: BlockDialect;
    };
    result: MarkedBlock[];
    asks: never;
  };
  findSources: {
    options: {
      /** A file to read in place of the input. */
      path?: string | null;
      settings: InlineSourceSettings;
    };
    result: {
      text: string;
      sources: FoundSource[];
    };
    asks: never;
  };
  findWorkspace: {
    options: {
      source: string;
    };
    result: Workspace | null;
    asks: never;
  };
  flattenCss: {
    options: {
      /** The sheets, each with the path that its URLs start from. */
      sheets: Array<[string, string]>;
      /** The folder that the result's URLs start from. */
      folder: string;
    };
    result: {
      /** More than one when an `@import` has to stay after other rules. */
      parts: string[];
      /** The imports that were read. */
      files: string[];
      warnings: Diagnostic[];
    };
    asks: never;
  };
  foldersToWatch: {
    options: Record<string, never>;
    result: string[];
    asks: never;
  };
  htmlReplace: {
    options: {
      /** What messages call the page. */
      filename: string;
      tasks: Record<string, string[] | null>;
      keepUnassigned: boolean;
      keepBlockTags: boolean;
      resolvePaths?: PathFolders | null;
    };
    result: {
      text: string;
    };
    asks: 'formatTasks';
  };
  inline: {
    options: {
      /** Where the page is, or would be. */
      path?: string;
      /** Read the page from `path`, not from the input. */
      reads?: boolean;
      /** What messages call a page that is not read. */
      filename?: string;
      source?: string;
      searchPaths?: string[];
      prefixes?: Record<string, string>;
      downloads?: Downloads | null;
      /** The result will be stored in the page's own encoding, not as UTF-8. */
      keepsEncoding?: boolean;
      minify?: Levels;
      /** Scripts go through the compressor at the safe level too. Only drop-ins ask for this. */
      compresses?: boolean;
      bundle?: boolean;
      hash?: Hashing;
      sourceMaps?: boolean;
      targets?: Targets | null;
      publicPath?: string | null;
      /** The path or the URL at which the site is served. */
      base?: string | null;
      prune?: boolean;
      inline?: Embedding;
      cache?: string | null;
      images?: boolean;
      optimize?: Optimize;
      dropConsole?: boolean;
      cleanReferences?: boolean;
      offline?: boolean;
      /** Pages may have the tags of compile-html, which JavaScript expands. */
      layouts?: boolean;
      choices?: Choices;
      /** Pages are templates, which JavaScript renders. */
      renders?: boolean;
    };
    result: {
      text: string;
      files: string[];
      warnings: Diagnostic[];
      encoding: string;
      bom: boolean;
      /** URLs to download before asking again. */
      toFetch: string[];
    };
    asks: 'chores';
  };
  inlineSource: {
    options: {
      /** A file to read in place of the input. */
      path?: string | null;
      settings: InlineSourceSettings;
    };
    result: {
      text: string;
      swallowed: Diagnostic[];
    };
    asks: 'supplySources';
  };
  locate: {
    options: {
      filename: string;
      /** In UTF-16 units. */
      offset: number;
    };
    result: {
      file: string | null;
      /** Counted from 1. */
      line: number | null;
      /** Counted from 1, in UTF-16 units as editors do. */
      column: number | null;
      code: string;
      message: string;
      frame: string | null;
      hint: string | null;
      system?: SystemError;
    };
    asks: never;
  };
  mediaTypes: {
    options: {
      filename: string;
    };
    result: {
      byName: string | null;
      byContent: string | null;
    };
    asks: never;
  };
  minifyCss: {
    options: {
      filename?: string;
      module?: boolean;
      shortensColours?: boolean;
      minify?: Levels;
      /** Scripts go through the compressor at the safe level too. Only drop-ins ask for this. */
      compresses?: boolean;
      bundle?: boolean;
      hash?: Hashing;
      sourceMaps?: boolean;
      targets?: Targets | null;
      publicPath?: string | null;
      /** The path or the URL at which the site is served. */
      base?: string | null;
      prune?: boolean;
      inline?: Embedding;
      cache?: string | null;
      images?: boolean;
      optimize?: Optimize;
      dropConsole?: boolean;
      cleanReferences?: boolean;
      offline?: boolean;
      /** Pages may have the tags of compile-html, which JavaScript expands. */
      layouts?: boolean;
      choices?: Choices;
      /** Pages are templates, which JavaScript renders. */
      renders?: boolean;
    };
    result: {
      text: string;
      map: string | null;
      warnings: Diagnostic[];
    };
    asks: never;
  };
  minifyHtml: {
    options: {
      filename?: string;
      module?: boolean;
      shortensColours?: boolean;
      minify?: Levels;
      /** Scripts go through the compressor at the safe level too. Only drop-ins ask for this. */
      compresses?: boolean;
      bundle?: boolean;
      hash?: Hashing;
      sourceMaps?: boolean;
      targets?: Targets | null;
      publicPath?: string | null;
      /** The path or the URL at which the site is served. */
      base?: string | null;
      prune?: boolean;
      inline?: Embedding;
      cache?: string | null;
      images?: boolean;
      optimize?: Optimize;
      dropConsole?: boolean;
      cleanReferences?: boolean;
      offline?: boolean;
      /** Pages may have the tags of compile-html, which JavaScript expands. */
      layouts?: boolean;
      choices?: Choices;
      /** Pages are templates, which JavaScript renders. */
      renders?: boolean;
    };
    result: {
      text: string;
      map: string | null;
      warnings: Diagnostic[];
    };
    asks: never;
  };
  minifyJs: {
    options: {
      filename?: string;
      module?: boolean;
      shortensColours?: boolean;
      minify?: Levels;
      /** Scripts go through the compressor at the safe level too. Only drop-ins ask for this. */
      compresses?: boolean;
      bundle?: boolean;
      hash?: Hashing;
      sourceMaps?: boolean;
      targets?: Targets | null;
      publicPath?: string | null;
      /** The path or the URL at which the site is served. */
      base?: string | null;
      prune?: boolean;
      inline?: Embedding;
      cache?: string | null;
      images?: boolean;
      optimize?: Optimize;
      dropConsole?: boolean;
      cleanReferences?: boolean;
      offline?: boolean;
      /** Pages may have the tags of compile-html, which JavaScript expands. */
      layouts?: boolean;
      choices?: Choices;
      /** Pages are templates, which JavaScript renders. */
      renders?: boolean;
    };
    result: {
      text: string;
      map: string | null;
      warnings: Diagnostic[];
    };
    asks: never;
  };
  minifySvg: {
    options: Record<string, never>;
    result: string;
    asks: never;
  };
  parseTemplate: {
    options: Record<string, never>;
    result: {
      version: number;
      body: TemplateNode[];
    };
    asks: never;
  };
  planCopies: {
    options: {
      sources: string[];
      target: string;
    };
    result: Array<[string, string]>;
    asks: never;
  };
  planCss: {
    options: {
      /** That of the call, which may have changed since. */
      workingDir: string;
      sourceDir: string;
      destDir: string;
      cssFile: string;
      include: boolean;
      skipped: string[];
      minify: boolean;
      updateUrl: UrlUpdate;
      collectStyle: boolean;
      removeEmptyRef: boolean;
      removeEmptyStyle: boolean;
      warnNotFound: boolean;
      /** One of the encodings of Node's `Buffer`. */
      encoding?: string | null;
    };
    result: {
      text: string;
      /** The text is the sheets, one after the other, and then the page. Here is the path of each, and its length in UTF-16 units. */
      sheets: Array<[string, number]>;
      /** That of the page. Null for plain UTF-8. */
      storage: Storage | null;
      sources: SheetSources;
      warnings: MissingSheet[];
    };
    asks: 'doubtfulSheet' | 'sheetUrls' | 'sheetClaim';
  };
  processHtml: {
    options: {
      /** The page's path, which may be empty. */
      filename: string;
      settings: ProcessorSettings;
    };
    result: {
      text: string;
    };
    asks: 'enterPage' | 'renderBlock' | 'runBlockHook';
  };
  processHtmlBlocks: {
    options: {
      filename: string;
      commentMarker: string;
    };
    result: ProcessHtmlBlock[];
    asks: never;
  };
  processHtmlIfPlain: {
    options: {
      /** The page's path, which may be empty. */
      filename: string;
      settings: ProcessorSettings;
    };
    result: {
      text: string;
      /** If not, there is no text: the page needs the disk or JavaScript. */
      isPlain: boolean;
    };
    asks: never;
  };
  readSource: {
    options: {
      tag: string;
      type: string;
      format: string;
      attributes: SourceAttributes;
      filepath: string;
      filepathAnchor: string;
      padding: string;
      compress: boolean;
      svgAsImage: boolean;
      errored: boolean;
      written: WrittenTag;
    };
    result: {
      text: string;
    };
    asks: never;
  };
  removeSheets: {
    options: {
      /** The files whose rules are in the merged sheets, and the empty ones. */
      merged: string[];
      /** Those that are written, or still linked to. They stay, under whatever name. */
      needed: string[];
    };
    result: null;
    asks: never;
  };
  respellRules: {
    options: {
      /** Those whose values may change, in lower case. */
      properties: string[];
      /** What errors call the sheet. */
      file?: string | null;
    };
    result: {
      text: string;
    };
    asks: 'doubtfulSheet' | 'ruleValues';
  };
  respellTags: {
    options: {
      tags: ChangedTag[];
    };
    result: {
      text: string;
    };
    asks: never;
  };
  samplePages: {
    options: {
      /** The source, and the target. */
      sites: ServedFolder[];
      pages: string[];
    };
    result: Array<number | null>;
    asks: never;
  };
  scanCss: {
    options: {
      /** The text is that of a `style` attribute. */
      declarations?: boolean;
      /** Lists the statements and the comments. */
      statements?: boolean;
    };
    result: {
      /** In declarations: `url()`, and the strings of `image-set()`. */
      references: CssReference[];
      /** Those that a browser follows: none after the first rule. */
      imports: CssImport[];
      statements: CssStatement[];
      comments: Range[];
      /** Set when something is never closed. */
      problem: Diagnostic | null;
    };
    asks: never;
  };
  scanHtml: {
    options: {
      /** Only the elements with these names. */
      names?: string[] | null;
    };
    result: {
      elements: Element[];
      comments: Range[];
    };
    asks: never;
  };
  scanJs: {
    options: Record<string, never>;
    result: {
      /** Each `__inline("path")`, also as the whole of a string. */
      inlines: JsCall[];
      /** Each `document.write` of constant text. */
      writes: JsCall[];
      comments: Range[];
      /** Set when the script does not parse. */
      problem: Diagnostic | null;
    };
    asks: never;
  };
  scanSrcset: {
    options: Record<string, never>;
    result: Range[];
    asks: never;
  };
  select: {
    options: {
      selector: string;
    };
    result: Element[];
    asks: never;
  };
  splice: {
    options: {
      /** For each edit, where it starts and ends in the original, and the length of its text. All count UTF-16 units. */
      edits: Array<[number, number, number]>;
    };
    result: {
      text: string;
    };
    asks: never;
  };
  splitGlob: {
    options: {
      pattern: string;
      folder?: string;
    };
    result: [string, string] | null;
    asks: never;
  };
  useref: {
    options: {
      noconcat?: boolean;
      /** An unclosed block stays as it is. */
      lenient?: boolean;
      hasHooks?: boolean;
      /** What the caller's hooks said, block by block. */
      answers?: UserefAnswer[];
    };
    result: {
      text: string;
      blocks: UserefBlock[];
    };
    asks: never;
  };
  weigh: {
    options: {
      site: ServedFolder;
      /** Site paths. */
      pages: string[];
    };
    result: Load[];
    asks: never;
  };
  wireSize: {
    options: {
      name: string;
    };
    result: {
      size: number;
      digest: string;
    };
    asks: never;
  };
  wrapSource: {
    options: {
      source: MarkedSource;
      marker: string;
      /** The source has an error, and no content. */
      hasFailed: boolean;
    };
    result: {
      text: string;
      before: string;
      after: string;
      /** The old element's body and end tag go too. */
      takesBody: boolean;
    };
    asks: never;
  };
  writeFile: {
    options: {
      path: string;
    };
    result: null;
    asks: never;
  };
}

export interface Questions {
  chores: {
    question: Chore[];
    answer: ChoreAnswer[];
  };
  doubtfulSheet: {
    question: {
      css: string;
      file: string | null;
    };
    answer: null;
  };
  enterPage: {
    question: {
      /** Set for an included file. */
      file: string | null;
      content: string;
      linefeed: string;
      /** The URLs for the `list` file. */
      listed: string[];
    };
    answer: null;
  };
  formatTasks: {
    question: {
      names: string[];
    };
    answer: string[][];
  };
  inspect: {
    question: {
      folder: string;
    };
    answer: null;
  };
  renderBlock: {
    question: {
      body: string;
    };
    answer: string;
  };
  ruleValues: {
    question: {
      rules: OfferedRule[];
      lineEnd: string;
    };
    answer: Array<[Range, string]>;
  };
  runBlockHook: {
    question: {
      /** Set for an included file. */
      file: string | null;
      document: string;
      linefeed: string;
      block: ProcessHtmlBlock;
    };
    answer: {
      /** None if the hook gave no string. */
      document?: string | null;
      /** The hook may have changed its processor. */
      settings: ProcessorSettings;
    };
  };
  sheetClaim: {
    question: {
      file: string;
      /** Of its text, as an `integrity` attribute has it for SHA-256. */
      digest: string;
    };
    answer: string;
  };
  sheetUrls: {
    question: {
      urls: string[];
      sourceDir: string;
      destDir: string;
    };
    answer: Array<string | null>;
  };
  supplySources: {
    question: {
      sources: WantedSource[];
    };
    answer: Array<SuppliedSource | null>;
  };
}

export type Attribute = {
  /** In lower case. */
  name: string;
  /** With its entities decoded. */
  value: string;
  /** Empty if it has none. */
  quote: string;
  range: Range;
  nameRange: Range;
  /** Without the quotes. Empty, at the end of the name, when there is no value. */
  valueRange: Range;
};

export type BlockDialect = {
  name: 'gulpUsemin';
  openers?: Range[] | null;
  closers?: Range[] | null;
} | {
  name: 'reloaded';
  rules: Record<string, string[]>;
} | {
  name: 'gruntUsemin';
} | {
  name: 'applymin';
};

export type ChangedTag = {
  /** Where `scanHtml` found it, in UTF-16 units. */
  start: number;
  /** New values by name. Null removes an attribute. */
  changes: Array<[string, string | null]>;
};

/** The options that decide what a block does. */
export type Choices = {
  environment?: string | null;
  /** The entries of `replace`. */
  replaced?: Record<string, string[] | null>;
};

export type Chore = {
  kind: 'sheet';
  language: Preprocessor;
  text: string;
  file: string;
  mounts: Array<[string, string]>;
  traces: boolean;
} | {
  kind: 'lessEntry';
  sources: string[];
} | {
  kind: 'replace';
  name: string;
  file: string;
} | {
  kind: 'template';
  text: string;
} | {
  kind: 'layout';
  text: string;
  file: string;
} | {
  kind: 'render';
  tree: string;
  file: string;
};

export type ChoreAnswer = {
  text?: string | null;
  /** The source map of a compiled text, whose sources start from the folder of the chore's file. */
  map?: string | null;
  /** What was read to make it, or looked for. */
  files?: string[];
  /** The files that are parts of pages, and not pages themselves. */
  partials?: string[] | null;
  /** Set when there is no text. */
  failure?: ChoreFailure | null;
};

/** A place that JavaScript has worked out. */
export type ChoreFailure = {
  code: string;
  message: string;
  /** In place of a file and a line: where it is in the page that is rendered, in UTF-16 units. */
  at?: number | null;
  file?: string | null;
  line?: number | null;
  column?: number | null;
  frame?: string | null;
};

export type Content = 'Pages' | 'Styles' | 'Scripts' | 'Images' | 'Fonts' | 'Other';

/** What stands before and after the content. */
export type ContentFrame = {
  before: string;
  after: string;
  /** The old element's body and end tag go too. */
  takesBody: boolean;
};

export type CssImport = {
  range: Range;
  reference: CssReference;
  /** The at-rules, outermost first and without `{`, that mean the same round its rules. */
  conditions: string[];
};

export type CssReference = {
  /** Unescaped. */
  url: string;
  /** The URL as written, with any quotes. */
  range: Range;
  /** With the `url()` round it, if there is one. */
  whole: Range;
};

export type CssRole = 'open' | 'close' | 'declaration' | 'directive' | 'dangling';

export type CssStatement = {
  role: CssRole;
  /** The first word in lower case: a property, or an at-rule with its `@`. */
  name: string;
  /** How many blocks it is in. */
  depth: number;
  /** With its `{` or `;`. */
  range: Range;
  /** The comma-separated parts of its value or prelude. */
  items: Range[];
};

/** An error or a warning. The fields are in the order that messages are sorted by. */
export type Diagnostic = {
  file: string | null;
  /** Counted from 1. */
  line: number | null;
  /** Counted from 1, in UTF-16 units as editors do. */
  column: number | null;
  code: string;
  message: string;
  frame: string | null;
  hint: string | null;
  system?: SystemError;
};

export type Download = {
  file: string;
  url: string;
  size: number;
} | {
  failure: string;
};

/** By the URL that was asked for. */
export type Downloads = Record<string, Download>;

export type EditEntry = {
  kind: EditKind;
  /** Where the user wrote it, such as `update[1]`. */
  label: string;
  selector: string;
  /** Empty for a kind that has none. */
  attribute: string;
  /** The value, markup or text. Empty for a kind that has none. */
  content: string;
};

export type EditKind = 'read' | 'remove' | 'update' | 'prefix' | 'suffix' | 'append' | 'prepend' | 'text';

export type Element = {
  /** In lower case. */
  name: string;
  attributes: Attribute[];
  /** The start tag. Empty if it is only implied. */
  tag: Range;
  inner: Range;
  /** With the end tag, if there is one. */
  outer: Range;
  selfClosing: boolean;
  /** It can have no content, like `img`. */
  isVoid: boolean;
  within: Within | null;
};

/** Which files go into the page or sheet that names them. Marked ones always do. */
export type Embedding = 'marked' | 'all' | {
  upTo: number;
};

export type EntryKind = 'js' | 'css' | 'html' | 'files';

export type Filling = {
  /** Where the start tag of the element begins, in UTF-16 units. */
  at: number;
  text: string;
  mode: FillingMode;
};

export type FillingMode = 'replace' | 'append';

export type Fonts = {
  /** Characters, and the names of icons. */
  keep: string[];
};

export type Format = 'amd' | 'cjs' | 'es' | 'iife' | 'umd';

export type FoundSource = {
  source: MarkedSource;
  url: string | null;
  isRemote: boolean;
  extension: string;
  props: SourceAttributes;
  startTag: Range;
  /** The start tag, with the end tag if only whitespace comes between. */
  matched: Range;
  /** The same, or the whole element if it has a body. */
  whole: Range;
};

/** In bytes over the wire. */
export type Gain = {
  part: OptimizePart;
  files: number;
  before: number;
  after: number;
};

export type Hashing = 'off' | 'names' | 'versions';

export type InlineSourceSettings = {
  /** In lower case. If it is empty, every tag that can be inlined counts. */
  marker: string;
  /** Tags, types and formats to leave alone. */
  ignore: string[];
  /** Where `x` starts from. */
  rootpath: string;
  /** Where `/x` starts from. */
  siteRoot: string;
  /** Where `./x` and `../x` start from. */
  pageFolder: string;
  compress: boolean;
  svgAsImage: boolean;
  pretty: boolean;
  /** The page's encoding lacks some characters, and an entity means nothing in a script or a sheet. */
  escapesCode: boolean;
  swallowErrors: boolean;
  /** The caller reads the files. */
  hasOwnFs: boolean;
  /** Each source is finished before the next is read. */
  isSync: boolean;
};

export type JsCall = {
  range: Range;
  argument: string;
  isStatement: boolean;
};

/** How hard a minifier works. */
export type Level = 'off' | 'safe' | 'max';

export type Levels = {
  html: Level;
  css: Level;
  js: Level;
};

export type Load = {
  requests: number;
  /** Over the wire. */
  bytes: Array<[Content, number]>;
};

export type MapEntry = {
  name: string;
  kind: EntryKind;
  sources?: string[];
  /** To ES2015. */
  lowers?: boolean;
  minifies?: boolean;
  format?: Format;
  external?: string[];
  globals?: Record<string, string>;
  /** The global that holds the exports of `iife` and `umd`. */
  globalName?: string | null;
  /** Only change the format: follow no import, and drop no code. */
  converts?: boolean;
  /** As GroundUp's rollup does: a script without imports is strict too, and an external needs no `__esModule` mark. */
  followsRollup?: boolean;
};

/** A block, with the parts of `ACTION:KIND(SEARCH) OUTPUT ATTRIBUTES` in its opener. Those that it lacks are empty. */
export type MarkedBlock = {
  action: string;
  kind: string;
  search: string;
  output: string;
  attributes: string;
  range: Range;
  open: Range;
  body: Range;
  close: Range;
};

/** The fields of a hook's `source` that the steps go by. `types/inline-source.d.ts` describes them. */
export type MarkedSource = {
  tag: string;
  type: string;
  format: string;
  attributes: SourceAttributes;
  filepath: string;
  filepathAnchor: string;
  padding: string;
  compress: boolean;
  svgAsImage: boolean;
  errored: boolean;
  written: WrittenTag;
};

/** `types/collect-css.d.ts` explains the options that these come from. */
export type MergeSettings = {
  /** That of the call, which may have changed since. */
  workingDir: string;
  sourceDir: string;
  destDir: string;
  cssFile: string;
  include: boolean;
  skipped: string[];
  minify: boolean;
  updateUrl: UrlUpdate;
  collectStyle: boolean;
  removeEmptyRef: boolean;
  removeEmptyStyle: boolean;
  warnNotFound: boolean;
  /** One of the encodings of Node's `Buffer`. */
  encoding?: string | null;
};

/** A link or an `@import` whose file does not exist. */
export type MissingSheet = {
  message: string;
  ref: string;
  file: string;
  /** The start tag of the `link` or `style`. */
  tag: string;
};

export type ModuleSummary = {
  path: string;
  originalLength: number;
  renderedLength: number;
  renderedExports: string[];
  removedExports: string[];
};

export type OfferedDeclaration = {
  /** In lower case. */
  name: string;
  value: Range;
  /** The comma-separated parts of the value. */
  items: Range[];
  references: CssReference[];
};

export type OfferedRule = {
  /** The first word, in lower case. */
  name: string;
  /** How many blocks it is in. */
  depth: number;
  declarations: OfferedDeclaration[];
};

/** A part is off unless it is here. */
export type Optimize = {
  photos?: Photos | null;
  fonts?: Fonts | null;
  unusedCss?: UnusedCss | null;
  compress?: boolean;
  lazy?: boolean;
  firstPaint?: boolean;
  exclude?: string[];
  /** The hosts whose scripts leave the markup alone. */
  trust?: string[];
};

export type OptimizePart = 'photos' | 'fonts' | 'unusedCss' | 'compress' | 'lazy' | 'firstPaint';

export type Output = {
  path: string;
  size: number;
  /** From the source folder. */
  sources: string[];
};

/** Both are absolute. */
export type PathFolders = {
  working: string;
  page: string;
};

/** The source and the flags of a regular expression. */
export type Pattern = [string, string];

export type Photos = {
  quality?: number | null;
};

export type Preprocessor = 'less' | 'scss' | 'sass';

/** A block, as a hook gets it. */
export type ProcessHtmlBlock = {
  type: string;
  attr: string | null;
  targets: string[] | null;
  inline: boolean;
  scoped: boolean;
  asset: string | null;
  indent: string;
  text: string;
};

export type ProcessorSettings = {
  /** May be empty, like `include_base`. */
  environment: string;
  includeBase: string;
  commentMarker: string;
  strip: boolean;
  recursive: boolean;
  /** Whether there is a `list` file. */
  lists: boolean;
  /** The types of block that a user has registered. */
  hooked: string[];
  /** A user has the processor or its list, and so JavaScript has to hear of each page. */
  isWatched: boolean;
  /** Line ends become those of the system, and a block that cannot run stays without a word. */
  isDropIn: boolean;
  /** Whether `replace` is a type of block. */
  hasReplace: boolean;
};

/** A span in UTF-16 units, so that JavaScript's `text.slice(start, end)` reads it. */
export type Range = {
  start: number;
  end: number;
};

export type Saving = {
  content: Content;
  files: number;
  before: number;
  after: number;
  isEstimate: boolean;
};

/** A source or a target, and how the URLs in it resolve. */
export type ServedFolder = {
  folder?: string;
  searchPaths?: string[];
  prefixes?: Record<string, string>;
  base?: string | null;
};

export type SheetSources = {
  /** The files whose rules are in the merged sheets, and the empty ones. */
  merged: string[];
  /** Those that are written, or still linked to. They stay, under whatever name. */
  needed: string[];
};

/** In order, and with no name twice. */
export type SourceAttributes = Array<[string, boolean | string]>;

export type Storage = {
  encoding: string;
  bom: boolean;
};

export type SuppliedSource = {
  content: string;
} | {
  failure: string;
};

/** With this, JavaScript throws the error that Node's `fs` would have. */
export type SystemError = {
  /** As libuv numbers it, where the system does the same. */
  errno: number | null;
  /** Such as `ENOENT`, for when there is no number. */
  name: string;
  syscall: string;
  path: string;
};

/** Where a tag stands in the HTML, from the least escaping to the most. */
export type TagPlace = 'text' | 'quoted' | 'unquoted' | 'whole';

/** A resolved browserslist query, and the names of its browsers. */
export type Targets = string[];

export type TemplateNode = {
  type: 'value';
  name: string;
  raw: boolean;
  place: TagPlace;
} | {
  type: 'partial';
  name: string;
  template: string;
  quoted: boolean;
  raw: boolean;
  place: TagPlace;
  at: number;
} | {
  type: 'if';
  name: string;
  negated: boolean;
  body: TemplateNode[];
} | {
  type: 'scope';
  name: string;
  body: TemplateNode[];
} | {
  type: 'loop';
  name: string;
  item: string;
  counter: string | null;
  at: number;
  body: TemplateNode[];
} | {
  type: 'translation';
  place: TagPlace;
  body: TemplateNode[];
} | string;

export type TextLanguage = 'html' | 'css' | 'other';

export type UnusedCss = {
  keep: Pattern[];
};

/** What becomes of the `url()`s of the page's own sheets. */
export type UrlUpdate = 'keep' | 'rebase' | 'ask';

export type UserefAnswer = {
  target?: string | null;
  replacement?: string | null;
};

export type UserefBlock = {
  kind: string;
  target: string | null;
  searchPaths: string | null;
  attributes: string | null;
  /** The two bodies are only for hooks. */
  body: string;
  /** The body without its comments. */
  liveBody: string;
  assets: string[];
};

export type WantedSource = {
  sourcepath: string;
  filepath: string;
  isRemote: boolean;
  type: string;
  format: string;
};

/** Where an element is markup to some browsers only. */
export type Within = 'noscript' | 'conditional';

/** Where npm, pnpm, Yarn or Bun install for a project that is one package of several. */
export type Workspace = {
  /** Those above the project, up to the workspace's root. */
  folders: string[];
  /** Each `node_modules` from the project up to the root, and the workspace's packages that are linked into them or into each other. */
  packages: string[];
};

/** The tag as the page has it, which hooks neither see nor change. */
export type WrittenTag = {
  name: string;
  spellings: Record<string, string>;
  /** More than whitespace stands before its end tag. */
  hasBody: boolean;
  /** It is in a conditional comment. */
  isConditional: boolean;
};
