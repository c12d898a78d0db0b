import type { HtmlProcessor, HtmlProcessorOptions, ProcessHtmlBlock, ProcessHtmlHook } from '../../index';

/** Runs the `<!-- build:TYPE -->` blocks of pages, synchronously. Line ends become those of the system. */
declare const HTMLProcessor: new (options?: HTMLProcessor.Options) => HTMLProcessor;
type HTMLProcessor = HtmlProcessor;

declare namespace HTMLProcessor {
  type Options = HtmlProcessorOptions;
  type Block = ProcessHtmlBlock;
  type Hook = ProcessHtmlHook;
}

export = HTMLProcessor;
