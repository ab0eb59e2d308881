/** What `java` makes of programs. Its answers are kept, by a hash of the JDK's version and of all that went in. */
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { packagePath } from '../../../runtime/package-root.ts';

export interface JavaProgram {
  /** The text of each file, by its path within the program. The first has `main`. */
  readonly files: ReadonlyMap<string, string>;
  readonly arguments?: readonly string[];
  readonly stdin?: string;
}

export interface JavaRun {
  readonly stdout: string;
  /** What `javac` said, if it rejected the program. */
  readonly rejected?: string;
  /** The class of an uncaught exception. */
  readonly thrown?: string;
  /** As given to `System.exit`, if not 0. */
  readonly exit?: number;
}

const CACHE = packagePath('node_modules', '.cache', 'java-runs');
const BATCH = packagePath('test', 'programs', 'harness', 'Batch.java');
/** The programs are short, so that the optimising compiler would only take time. */
const OPTIONS = [
  '-XX:TieredStopAtLevel=1',
  '-XX:+UseSerialGC',
  '-Dfile.encoding=UTF-8',
  '-Duser.language=en',
  '-Duser.country=US',
];

function write(path: string, text: string): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

function prepare(folder: string, { files, arguments: programArguments = [], stdin = '' }: JavaProgram): void {
  const sources = join(folder, 'sources');
  for (const [name, text] of files) write(join(sources, name), text);
  const [[name, text]] = files;
  const packageName = /^\s*package\s+([\w.]+)/m.exec(text)?.[1];
  const mainClass = `${packageName ? `${packageName}.` : ''}${basename(name, '.java')}`;
  write(join(folder, 'job'), [join(sources, name), sources, mainClass, ...programArguments].join('\n'));
  write(join(folder, 'stdin'), stdin);
}

function runBatch(java: string, programs: readonly JavaProgram[]): JavaRun[] {
  const scratch = mkdtempSync(join(tmpdir(), 'spar-java-'));
  try {
    const folders = programs.map((_, k) => join(scratch, String(k)));
    programs.forEach((program, k) => prepare(folders[k], program));
    const { status, stderr } = spawnSync(java, [...OPTIONS, BATCH, ...folders], {
      cwd: scratch,
      encoding: 'utf8',
    });
    if (status === null || (status !== 0 && stderr)) throw new Error(`java failed: ${stderr}`);
    return folders.map((folder) => {
      const read = (name: string) =>
        existsSync(join(folder, name)) ? readFileSync(join(folder, name), 'utf8') : undefined;
      return {
        stdout: read('stdout') ?? '',
        rejected: read('rejected'),
        thrown: read('thrown'),
        exit: status || undefined,
      };
    });
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

export function runUnderJava(java: string, programs: readonly JavaProgram[]): JavaRun[] {
  const version = spawnSync(java, ['-version'], { encoding: 'utf8' }).stderr + readFileSync(BATCH, 'utf8');
  const pathOf = (program: JavaProgram) => {
    const inputs = JSON.stringify([version, OPTIONS, [...program.files], program.arguments, program.stdin]);
    return join(CACHE, `${createHash('sha256').update(inputs).digest('hex')}.json`);
  };
  const missing = programs.filter((program) => !existsSync(pathOf(program)));
  // A program that may end the JVM gets one of its own.
  const mayExit = ({ files }: JavaProgram) =>
    [...files.values()].some((text) => text.includes('System.exit'));
  const batches = [
    missing.filter((program) => !mayExit(program)),
    ...missing.filter(mayExit).map((program) => [program]),
  ];
  for (const batch of batches.filter(({ length }) => length > 0)) {
    runBatch(java, batch).forEach((run, k) => write(pathOf(batch[k]), JSON.stringify(run)));
  }
  return programs.map((program) => JSON.parse(readFileSync(pathOf(program), 'utf8')) as JavaRun);
}
