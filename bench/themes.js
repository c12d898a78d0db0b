'use strict';
// The real sites on which `optimize` is measured, as npm has them.
const { outside } = require('../scripts/outside.js');

const packages = outside({
  'startbootstrap-agency': '7.0.12',
  'startbootstrap-clean-blog': '6.0.9',
  'startbootstrap-creative': '7.0.7',
  'startbootstrap-sb-admin-2': '4.1.4',
  gentelella: '1.4.0',
});

/** @type {(name: string, folder: string) => { name: string, source: string, pages: string[], hasPhotos: boolean }} */
const photoSite = (name, folder) => ({ name, source: packages.file(folder), pages: ['index.html'], hasPhotos: true });

exports.themes = [
  photoSite('Agency', 'startbootstrap-agency/dist'),
  photoSite('Creative', 'startbootstrap-creative/dist'),
  photoSite('Clean Blog', 'startbootstrap-clean-blog/dist'),
  {
    name: 'SB Admin 2',
    source: packages.file('startbootstrap-sb-admin-2'),
    pages: ['index.html', 'login.html'],
    hasPhotos: false,
  },
  { name: 'Gentelella', source: packages.file('gentelella'), pages: ['production/index.html'], hasPhotos: false },
];
