import { DOMinion, Errors, colors } from '../../types/dominion.js';
import { HtmlCompiler } from '../../types/template.js';

export { DOMinion, Errors, HtmlCompiler, HtmlCompiler as HTMLCompiler, colors };

declare const groundup: {
  colors: typeof colors;
  Errors: typeof Errors;
  HtmlCompiler: typeof HtmlCompiler;
  DOMinion: typeof DOMinion;
};
export default groundup;
