// The entry of browser/groundup.mjs.
import { DOMinion } from '../dominion/main.js';
import { colors } from '../groundup/colors.js';
import { Errors } from '../groundup/errors.js';
import { cached } from '../template/cache.js';
import { defineHtmlCompiler } from '../template/html-compiler.js';
import { parse } from './parser/main.js';

const HtmlCompiler = defineHtmlCompiler(cached(parse));

export { DOMinion, Errors, HtmlCompiler, HtmlCompiler as HTMLCompiler, colors };
export default { colors, Errors, HtmlCompiler, DOMinion };
