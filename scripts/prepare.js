'use strict';
// npm runs this in a clone, and so also for an install from git. A binary that is there already is kept.
const fs = require('node:fs');
const path = require('node:path');
const { addonFile } = require('../lib/native/platform.js');

require(fs.existsSync(path.join(__dirname, '..', addonFile)) ? './bundle-browser.js' : './compile.js');
