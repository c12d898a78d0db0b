'use strict';
// Short spellings for the tests of `verify`.
const { verify } = require('groundup-native');
const { folderWith } = require('./site.js');

const statuses = ({ pages }) => Object.fromEntries(pages.map((one) => [one.page, one.status]));
const verifying = ({ source, target }, options) => verify({ source, target, pictures: folderWith(), ...options });

/** Compares a site with a copy of it in which some files are replaced. */
const comparing = (files, spoiled, options) =>
  verifying({ source: folderWith(files), target: folderWith({ ...files, ...spoiled }) }, options);

/** For each page that is not the same: its steps, and then its first difference. */
const findings = ({ pages }) =>
  Object.fromEntries(
    pages.filter(({ status }) => status !== 'same').map((one) => [one.page, [...one.steps, one.differences[0]]]),
  );

module.exports = { comparing, findings, statuses, verifying };
