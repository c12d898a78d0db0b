// The entry of browser/groundup.mjs.
import { DOMinion } from './dominion/main.js';
import { colors } from './colors.js';
import { Errors } from './error-kinds.js';
import { cached } from './template/cache.js';
import { defineHtmlCompiler } from './template/html-compiler.js';
import { parse } from './template/parser/main.js';

const HtmlCompiler = defineHtmlCompiler(cached(parse));

export { DOMinion, Errors, HtmlCompiler, HtmlCompiler as HTMLCompiler, colors };
export default { colors, Errors, HtmlCompiler, DOMinion };
