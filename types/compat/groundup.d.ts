export { DOMinion, Errors, HTMLCompiler, HtmlCompiler, colors, ductTape } from '../../index';
