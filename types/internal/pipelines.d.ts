/** A stream serves one block. A function makes a new one for each. `'concat'` joins the files. */
export type Step = NodeJS.ReadWriteStream | (() => NodeJS.ReadWriteStream) | 'concat';
