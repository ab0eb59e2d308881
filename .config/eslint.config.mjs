import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

const forbid = (files, ...patterns) => ({
  files,
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});
const jupyter = { regex: '^(zeromq|@jupyterlab/|vega)', message: 'Only kernel/ knows Jupyter.' };
const kernel = {
  regex: '^(\\.\\./)+kernel/',
  message: 'Imports run from kernel/, never to it.',
};
const outward = (...folders) => ({
  regex: `^(\\.\\./)+(${folders.join('|')})/`,
  message: 'Inside kernel/, imports run cli -> protocol -> workspace -> display.',
});

export default typescript.config(
  { ignores: ['dist', '.venv'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: 'error',
      'max-lines': ['error', { max: 600 }],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
    },
  },
  forbid(
    ['compiler/**'],
    jupyter,
    kernel,
    {
      regex: '^(\\.\\./)+runtime/(?!layout/|schedule/plan\\.ts$)',
      message: "The compiler may import only the runtime's plan types and layout arithmetic.",
    },
    { regex: '^node:', message: 'The compiler does no I/O.' },
  ),
  forbid(['kernel/display/**'], outward('workspace', 'protocol', 'cli')),
  forbid(['kernel/workspace/**'], outward('protocol', 'cli'), {
    ...jupyter,
    message: 'A workspace knows no sockets.',
  }),
  forbid(['kernel/protocol/**'], outward('cli')),
  forbid(['runtime/**'], jupyter, kernel, {
    regex: '^(\\.\\./)+compiler/',
    message: 'The runtime knows no syntax.',
  }),
);
