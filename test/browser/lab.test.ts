/** All tests in JupyterLab. They share a server and a browser, which are slow to start. */
import { afterAll, beforeAll, describe } from 'vitest';
import { describeWith } from '../support/outside.ts';
import { editing } from './editing.ts';
import { exported } from './exports.ts';
import { Lab } from './lab.ts';
import { seeing } from './seeing.ts';
import { tour } from './tour.ts';

describeWith(['chromium', 'jupyter-lab', 'python'], 'in JupyterLab,', (paths) => {
  const lab = new Lab();
  beforeAll(() => lab.start(paths));
  afterAll(() => lab.stop());

  describe('the tour', () => tour(lab));
  describe('editing', () => editing(lab));
  describe('seeing', () => seeing(lab));
  describe('a page that is exported', () => exported(lab, paths.python));
});
