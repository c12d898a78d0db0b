import { DOMinion, Errors, colors } from './dominion.js';
import { HtmlCompiler } from './template.js';

export { DOMinion, Errors, HtmlCompiler, HtmlCompiler as HTMLCompiler, colors };

declare const groundup: {
  colors: typeof colors;
  Errors: typeof Errors;
  HtmlCompiler: typeof HtmlCompiler;
  DOMinion: typeof DOMinion;
};
export default groundup;
