'use strict';
// Runs one command from the arguments, or many from standard input.
const readline = require('node:readline');
const { printDiagnostics, printFailure } = require('../common/terminal.js');
const { GroundupError, asGroundupError } = require('../../native/errors.js');
const { commands } = require('./commands.js');
const { ConfigFile } = require('./config-file.js');
const { MappingsFile } = require('./mappings-file.js');
const { misuse } = require('./problems.js');
const { optionIn, readOptions, splitWords } = require('./words.js');

/** @typedef {{ json?: boolean, answer?: boolean }} Flags */

const topics = {
  ...commands,
  help: { usage: '[COMMAND]', summary: 'Describes the commands, or one.' },
  exit: { usage: '', summary: 'Leaves the prompt.' },
};

/** @param {string} [topic] */
function helpOn(topic = '') {
  const entries = Object.entries(topics).filter(([name]) => !topic || `${name} `.startsWith(`${topic} `));
  return entries.map(([name, { usage, summary }]) => `${`${name} ${usage}`.trim()}\n    ${summary}`).join('\n');
}

/**
 * Takes out the flags that every command has.
 * @param {string[]} given
 * @param {Flags} inherited
 */
function takeFlags(given, inherited) {
  const flags = { ...inherited };
  const words = given.filter((word) => {
    const option = optionIn(word) ?? '';
    if (option === 'json') flags.json = true;
    else if (['y', 'yes', 'n', 'no'].includes(option)) flags.answer = option.startsWith('y');
    else return true;
    return false;
  });
  const isHelp = (/** @type {string} */ word) => ['h', 'help'].includes(optionIn(word) ?? '');
  if (!words.some(isHelp)) return { flags, words };
  return { flags, words: ['help', ...words.slice(0, 1).filter((word) => !isHelp(word))] };
}

class Session {
  /** @type {{ reader: readline.Interface, lines: AsyncIterator<string> } | undefined} */
  #input;
  #isClosed = false;
  #hasWarned = false;

  /**
   * @param {string} prompt Shown at a terminal.
   * @returns {Promise<string | undefined>} Undefined at the end of input.
   */
  async #read(prompt) {
    if (!this.#input) {
      const reader = readline.createInterface(process.stdin, process.stdin.isTTY ? process.stderr : undefined);
      reader.on('close', () => (this.#isClosed = true));
      this.#input = { reader, lines: reader[Symbol.asyncIterator]() };
    }
    if (process.stdin.isTTY && !this.#isClosed) {
      this.#input.reader.setPrompt(prompt);
      this.#input.reader.prompt();
    }
    return (await this.#input.lines.next()).value;
  }

  /** @param {string} question */
  async #ask(question) {
    for (;;) {
      console.error(`${question} (y/n)`);
      const answer = (await this.#read('? '))?.trim();
      if (answer === undefined) {
        const hint = 'Add --yes or --no.';
        throw new GroundupError({
          code: 'unanswered',
          message: 'the question got no answer, so nothing changed',
          hint,
        });
      }
      if (/^(y|yes|n|no)$/i.test(answer)) return /^y/i.test(answer);
    }
  }

  /** The files are read afresh for each command, so that a failed one leaves nothing behind. */
  #open() {
    const cwd = process.cwd();
    const [project, config] = [new MappingsFile(cwd), new ConfigFile(cwd)];
    for (const file of [project, config]) if (file.isNew) file.save();
    return { cwd, project, config };
  }

  /**
   * @param {string[]} words
   * @param {Flags} flags
   * @returns {Promise<import('./commands.js').Result>}
   */
  async #perform(words, { json, answer }) {
    const say = (/** @type {string} */ text) => void (json || console.log(text.replace(/[^\P{Cc}\n\t]/gu, ' ')));
    const [first, ...rest] = words.map((word) => word.toLowerCase());
    if (first === 'exit') return {};
    const help = first === 'help' && helpOn(rest.join(' '));
    if (help) {
      say(help);
      return { help };
    }
    const name = [`${first} ${rest[0]}`, first].find((candidate) => Object.hasOwn(commands, candidate));
    if (!name) {
      say(`Invalid input.\n${(first !== 'help' && helpOn(first)) || helpOn()}`);
      throw misuse('unknown command');
    }
    const command = commands[name];
    const given = words.slice(name === first ? 1 : 2);
    const { operands, options } = readOptions(given, command.options ?? {});
    if (operands.length < command.operands[0] || operands.length > command.operands[1])
      throw misuse(`usage: ${name} ${command.usage}`.trim());
    const state = this.#open();
    const confirm = async (/** @type {string} */ question) => answer ?? this.#ask(question);
    const notices = () => (this.#hasWarned && !['config', 'deploy'].includes(name) ? [] : state.config.warnings);
    try {
      const result = await command.run({ ...state, say, confirm }, operands, options);
      return { ...result, warnings: [...notices(), ...(result.warnings ?? [])] };
    } catch (error) {
      printDiagnostics('warning', notices());
      throw error;
    } finally {
      this.#hasWarned = true;
    }
  }

  /**
   * @param {string[]} words
   * @param {Flags} flags
   * @param {number} [indent]
   */
  async run(words, flags, indent) {
    const { warnings = [], ...result } = await this.#perform(words, flags);
    if (flags.json) console.log(JSON.stringify({ ...result, warnings }, null, indent));
    else printDiagnostics('warning', warnings);
  }

  /** @param {Flags} inherited */
  async prompt(inherited) {
    this.#open();
    for (let line = await this.#read('> '); line !== undefined; line = await this.#read('> ')) {
      let { json } = inherited;
      try {
        const { words, flags } = takeFlags(splitWords(line), inherited);
        json = flags.json;
        if (words[0]?.toLowerCase() === 'exit') return;
        if (words.length) await this.run(words, flags);
      } catch (error) {
        if (json) console.log(JSON.stringify({ error: asGroundupError(error), warnings: [] }));
        else printFailure(error);
      }
    }
  }

  close() {
    if (!this.#input) return;
    this.#input.reader.close();
    // A pipe that stays open would keep the process alive.
    process.stdin.destroy();
  }
}

/** @param {string[]} args */
async function runCompose(args) {
  const { words, flags } = takeFlags(args, {});
  const session = new Session();
  try {
    await (words.length ? session.run(words, flags, 2) : session.prompt(flags));
  } finally {
    session.close();
  }
}

exports.runCompose = runCompose;
