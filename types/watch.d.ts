import type { BuildOptions, BuildResult } from './build';
import type { MapInput } from './map';
import type { Diagnostic } from './shared';

export interface Rebuild extends BuildResult {
  /** The absolute paths that set it off. None for the first build. */
  changed: string[];
  /** The outputs that are gone, from the target. */
  removed: string[];
  /** In milliseconds. */
  time: number;
}

export interface Watcher {
  /** After the first build, `files` has only what was made again. */
  on(event: 'build', listener: (result: Rebuild) => void): this;
  /** The target keeps its last good output. With no listener, the failure is printed. */
  on(event: 'error', listener: (error: Error & Partial<Diagnostic>) => void): this;
  /** Resolves when a build that is under way has ended. Nothing then keeps Node running. */
  close(): Promise<void>;
}

/** Builds, and then rebuilds what depends on each change. Resolves after the first build, whether or not it worked. */
export function watch(input?: Omit<BuildOptions, 'report' | 'verify'> | MapInput): Promise<Watcher> & Watcher;
