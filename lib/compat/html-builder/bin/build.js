#!/usr/bin/env node
'use strict';
const { build } = require('../main.js');

build().catch(() => (process.exitCode = 1));
