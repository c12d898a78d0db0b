/** Holes and `undefined` in an array are skipped. */
type Several<T> = T | (T | undefined)[];

/** A promise that also has the `when` of a vow. */
export interface Vow<T> extends Promise<T> {
  is_promise: true;
  /** A failure is a string, an `Error`, or `{ error, msg }`. */
  when<A = T, B = never>(
    onDone?: ((value: T) => A | PromiseLike<A>) | null,
    onFail?: ((failure: any) => B | PromiseLike<B>) | null,
  ): Vow<A | B>;
}

export interface Block<File> {
  id?: string;
  files?: (File | undefined)[];
  /** The files' folder in the web root: by default `css` for links, and the root itself for scripts. */
  path?: string;
  /** This block takes the files of `extras`. By default the last one does. */
  extra?: boolean;
  partialsDir?: string;
}

export interface MenuEntry {
  label: string;
  href?: string;
  route?: string;
  id?: string;
  icon?: string;
  scroll?: boolean;
  sub?: MenuEntry[];
}

export interface Menu {
  id?: string;
  type: 'css' | 'superfish';
  tree?: MenuEntry[];
  hashBang?: boolean;
}

export interface SlideShow {
  id?: string;
  type: 'flex' | 'camera' | 'sequence';
  slides?: { url: string; title?: string; subtitle?: string }[];
}

export interface Template {
  id?: string;
  /** The name of the partial whose slots are filled. */
  src?: string;
  /** For each slot, the partials that go into it. */
  mapping?: Record<string, Several<string>>;
  /** Also writes the result to `root/pathOut/out`. */
  out?: string;
  /** In place of `src`: the partial to wrap in `html/showhide`. */
  showhide?: string;
  tagIdPostfix?: string;
  partialsDir?: string;
  pathOut?: string;
  root?: string;
  prettyPrintHtml?: boolean;
}

/** Made in the order of the keys, after `ids` and `images`. */
export interface Partials {
  ids?: Record<string, string | (() => string)>;
  images?: Record<string, string>;
  metaBlock?: Several<{ id?: string; tags?: Record<string, string>[] }>;
  linkBlock?: Several<Block<string | { name: string; [attribute: string]: string }>>;
  /** `['main.js']` is a CommonJS entry. */
  scriptBlock?: Several<Block<string | string[]>>;
  menu?: Several<Menu>;
  slideShow?: Several<SlideShow>;
  template?: Several<Template>;
}

export interface Cachify {
  /** A hash of `node:crypto`, `mtime` or `manifest`. By default `sha1`. */
  method?: string;
  /** Of a hash. By default 10. */
  length?: number;
  /** By default `_`. */
  prefix?: string;
  /** Extensions, without the dot. */
  exclude?: string[];
  /** The paths that the page's `cachify(path)` knows, besides the views of `routes`. */
  list?: string[];
}

export interface Recipe {
  partials: Partials;
  /** `partials` (`build`) and `www` are in `root`. `out` (`built`) and `js` are in `www`. */
  paths?: { root?: string; partials?: string; www?: string; out?: string; js?: string };
  /** What follows a slot's name in an attribute. By default `--`. */
  tagIdPostfix?: string;
  verbose?: boolean;
  printMap?: boolean;
  /** Needs `js-beautify`. */
  prettyPrintHtml?: boolean;
  concatenate?: boolean;
  cachify?: boolean | Cachify;
  extras?: string[];
  routes?: [path: string, view: string, controller?: string][];
  /** `msg` is what the monitor sends after a build. */
  reload?: { enable?: unknown; msg?: string };
}

export type RecipeSource = string | Recipe | (() => Recipe);

/** Builds a recipe: by default the file `build/recipe.js`. */
export function build(recipe?: RecipeSource): Vow<undefined>;
