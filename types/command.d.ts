// The types of each entry that runs a command line and exports nothing.
export {};
