import type { Transform } from 'node:stream';
import type { HtmlReplaceOptions, HtmlReplaceTasks } from '../../index';

/** Replaces each `<!-- build:NAME -->` block by its task. A boolean for `options` is `keepUnassigned`. */
declare function htmlreplace(tasks?: htmlreplace.Tasks | null, options?: htmlreplace.Options | boolean): Transform;

declare namespace htmlreplace {
  type Tasks = HtmlReplaceTasks;
  type Options = Omit<HtmlReplaceOptions, 'filename'>;
}

export = htmlreplace;
