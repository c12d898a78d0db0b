import type { BuildOptions } from './build';
import type { Diagnostic } from './shared';

export interface CheckOptions extends BuildOptions {
  /** Also run oxlint on the site's own scripts, and look for invalid properties and values in its own sheets. */
  lint?: boolean;
}

export interface CheckResult {
  /** In the order of their places. The site is sound if there are none. */
  findings: Diagnostic[];
  /** The files that nothing refers to, the pins, and the scripts that could not be linted. */
  notes: Diagnostic[];
}

/** Looks for faults in a site, and writes nothing. It takes the options of its build. */
export function check(options?: CheckOptions): Promise<CheckResult>;
