import type { MapEntry, MapInput } from './map';

export type DuctTapeSources = string | string[];
export type DuctTapeEvent = 'add' | 'change' | 'unlink' | 'addDir' | 'unlinkDir';
type ErrorHandler = (error: any) => void;

export interface DuctTapeText {
  /** Each importer before its imports. */
  files: string[];
  content: string;
}

export interface DuctTapeModule {
  originalLength: number;
  renderedLength: number;
  renderedExports: string[];
  removedExports: string[];
}

export interface DuctTapeBundles {
  /** For each source, its modules by absolute path, dependencies first. */
  files: Record<string, DuctTapeModule>[];
  content: string;
}

/** A static entry gives the paths that it wrote. `*` and an entry that fails give nothing. */
export type DuctTapeResult = DuctTapeText | DuctTapeBundles | string[] | undefined;

export interface DuctTapeWatcher {
  type: 'map' | 'js' | 'css' | 'html' | 'files';
  /** Absolute. */
  file: string;
  options: Partial<MapEntry>;
  /** The first rebuilds the entry. Add your own after it. */
  handlers: ((event: DuctTapeEvent, path: string) => void)[];
  watch: { close(): void };
}

interface Importing {
  /** The files, and all that they import. */
  mapFile(sources: DuctTapeSources): string[];
  /** The files joined, with their imports in place. */
  loadFile(sources: DuctTapeSources): Promise<DuctTapeText>;
  minify(text: string): Promise<string>;
  compile(input: DuctTapeSources | { source: DuctTapeSources }): Promise<DuctTapeText>;
  /** Takes the place of printing. Missing files go to the handler that was last set on `css`, `html` or `js`. */
  onError(handler: ErrorHandler): void;
}

type Linking = [format?: MapEntry['format'], external?: string | string[], globals?: Record<string, string>];

export interface DuctTape {
  css: Importing & {
    /** Less to prefixed CSS. */
    render(less: string): Promise<string>;
  };
  html: Importing;
  js: {
    mapFile(sources: DuctTapeSources, external?: string | string[]): string[];
    /** Bundles, and does not transpile. */
    loadFile(source: string, ...linking: Linking): Promise<{ files: Record<string, DuctTapeModule>; content: string }>;
    loadFiles(sources: DuctTapeSources, ...linking: Linking): Promise<DuctTapeBundles>;
    /** To strict ES2015. A module becomes CommonJS. */
    transpile(code: string, minified?: boolean): Promise<string>;
    /** `transpile`, as GroundUp's README spells it. */
    trasnpile(code: string, minified?: boolean): Promise<string>;
    minify(code: string): Promise<string>;
    /** Failures go to the handler, and it still resolves. */
    compile(input: DuctTapeSources | MapEntry): Promise<DuctTapeBundles>;
    getExternalsFromPackageJson(): string[];
    onError(handler: ErrorHandler): void;
  };
  files: {
    /** The copying is done when the call returns. Resolves to the paths written. */
    copy(sources: DuctTapeSources, target: string): Promise<string[]>;
    mapFile(glob: string): string[];
    addPath(folder: string): void;
    /** Makes the folder that is to hold the file. */
    addFilePath(file: string): void;
    removePath(path: string): void;
  };
  builder: {
    /** The results are in the order of the entries. */
    build(map: MapInput, onError?: ErrorHandler): Promise<DuctTapeResult[]>;
    /** Ends the watch before it, and builds nothing until a change. The array follows later imports. */
    watch(map: MapInput, onError?: ErrorHandler): DuctTapeWatcher[];
    once: DuctTape['builder']['build'];
    live: DuctTape['builder']['watch'];
    buildAndWatch(map: MapInput, onError?: ErrorHandler): Promise<DuctTapeWatcher[]>;
    stopWatching(): void;
    /** Sets the handler of `css`, `html` and `js`. */
    onError(handler: ErrorHandler): void;
  };
}

export const ductTape: DuctTape;
