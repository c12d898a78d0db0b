import type { DuctTape } from '../../../index';

export const css: DuctTape['css'];
export const html: DuctTape['html'];
export const js: DuctTape['js'];
export const files: DuctTape['files'];
export const builder: DuctTape['builder'];
