type Hue = 'Black' | 'Red' | 'Green' | 'Yellow' | 'Blue' | 'Magenta' | 'Cyan' | 'White';
type Style = 'Reset' | 'Bright' | 'Dim' | 'Underscore' | 'Blink' | 'Reverse' | 'Hidden';

export interface Colors extends Record<Style | `Fg${Hue}` | `Bg${Hue}`, string> {
  /** 13 readable pairs. */
  sets: [background: `Bg${Hue}`, foreground: `Fg${Hue}`][];
  /** The two codes of a pair. The index wraps round. */
  getSet(index: number): string;
}

/** ANSI escape sequences. */
export const colors: Colors;

export interface StatusError<Details = unknown> extends Error {
  /** An HTTP status. */
  status: number;
  details: Details;
  /** The wrapped cause, if there is one. */
  stack?: any;
  /** The message. */
  getString(): string;
  /** `toString()`, and a line for each cause. */
  getStackTrace(): string;
}

type Keyed = { key: unknown };
type Valued = { key: unknown; value: unknown };

export const Errors: {
  AlreadyExists: new (key?: unknown, value?: unknown) => StatusError<Valued>;
  BadInput: new (key?: unknown, value?: unknown) => StatusError<Valued>;
  Custom: new (key?: unknown, value?: unknown, cause?: unknown) => StatusError<Valued>;
  Expired: new (key?: unknown) => StatusError<Keyed>;
  Immutable: new (key?: unknown) => StatusError<Keyed>;
  MissingInput: new (key?: unknown) => StatusError<Keyed>;
  NotFound: new (key?: unknown, value?: unknown) => StatusError<Valued>;
  NoPermissions: new (action?: unknown) => StatusError<{ action: unknown }>;
  SaveFailed: new (key?: unknown, value?: unknown, cause?: unknown) => StatusError<Valued>;
  System: new (
    cause?: unknown,
    args?: unknown,
    url?: unknown,
  ) => StatusError<{ args: unknown; error: unknown; url: unknown }>;
  TooLong: new (key?: unknown, value?: unknown, max?: unknown) => StatusError<Valued & { max: unknown }>;
  TooShort: new (key?: unknown, value?: unknown, min?: unknown) => StatusError<Valued & { min: unknown }>;
  Unauthorized: new () => StatusError<undefined>;
};

/** A node of a browser or of xmldom. */
export interface DomNode {
  readonly nodeType: number;
}

export interface MappedNode {
  id: string;
  node: any;
  /** Empty for the root. */
  parentId: string;
  /** In document order. */
  children: string[];
}

/** By the value of `data-js`. */
export type Controllers<Element = any> = Record<string, (element: Element) => unknown>;

export interface UpdateOptions {
  /** Call the controllers of elements that are bound already. */
  forceBind?: boolean;
  /** Remove the attributes that the plan lacks, other than `id` and `data-js-binded`. */
  removeAttributes?: boolean;
}

export const DOMinion: {
  /** Every node by its id: depth first, with the last child first. */
  map(root: DomNode): Map<string, MappedNode>;
  /** Makes `current` like `plan`, which is used up, and then binds. A boolean stands for `forceBind`. */
  update(current: DomNode, plan: DomNode, controllers?: Controllers | null, options?: boolean | UpdateOptions): void;
  /** Calls the controller of each element with `data-js`, once. Returns an error for each that has none. */
  bind(root: DomNode, controllers: Controllers, force?: boolean): StatusError<Valued>[];
};

export {};
