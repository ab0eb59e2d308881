// The JupyterLab extension. JupyterLab loads a prebuilt extension as a module-federation container: an object that is
// handed the page's shared libraries in `init`, and gives out its plugin in `get`. So the bundle holds no library.
import type { LanguageSupport } from '@codemirror/language';
import { sparLanguage, type Libraries } from './language.ts';

/** The build supplies it. JupyterLab looks for the container under the name in package.json. */
declare const EXTENSION_NAME: string;

/** By package, then by version. */
type SharedScope = Record<string, Record<string, { loaded?: unknown; get(): Promise<() => unknown> }>>;

/** The part of `IEditorLanguageRegistry` that is used here. */
interface LanguageRegistry {
  addLanguage(language: {
    name: string;
    mime: string;
    extensions: string[];
    load(): Promise<LanguageSupport>;
  }): void;
}

let scope: SharedScope;

/** The page's own copy: CodeMirror does not work with two. */
async function shared<Module>(name: string): Promise<Module> {
  const versions = Object.values(scope[name]);
  const factory = await (versions.find(({ loaded }) => loaded) ?? versions[0]).get();
  return factory() as Module;
}

async function load(): Promise<LanguageSupport> {
  return sparLanguage({
    language: await shared<Libraries['language']>('@codemirror/language'),
    common: await shared<Libraries['common']>('@lezer/common'),
    highlight: await shared<Libraries['highlight']>('@lezer/highlight'),
  });
}

const container = {
  init: (given: SharedScope) => void (scope = given),
  async get() {
    const tokens = await shared<{ IEditorLanguageRegistry: unknown }>('@jupyterlab/codemirror');
    const plugin = {
      id: `${EXTENSION_NAME}:language`,
      description: 'Highlights and indents Spar.',
      autoStart: true,
      requires: [tokens.IEditorLanguageRegistry],
      activate: (_application: unknown, languages: LanguageRegistry) =>
        languages.addLanguage({ name: 'Spar', mime: 'text/x-spar', extensions: ['spar'], load }),
    };
    return () => ({ __esModule: true, default: plugin });
  },
};

const page = globalThis as { _JUPYTERLAB?: Record<string, unknown> };
(page._JUPYTERLAB ??= {})[EXTENSION_NAME] = container;
