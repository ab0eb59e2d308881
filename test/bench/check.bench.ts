/** `spar check` beside `javac`, on one long Java file. Each time is that of the whole process. */
import { dirname } from 'node:path';
import { findOutside } from '../support/find-outside.ts';
import { bestOf, milliseconds, output, scratchFile, spar, type Comparison } from './measure.ts';

const LINES = 5000;

/** A class that extends the one before it, in chains of five, and gives each part of the checker some work. */
function account(k: number): string {
  const parent = k % 5 === 0 ? 'Object' : `Account${k - 1}`;
  return `class Account${k} extends ${parent} implements Measured {
    static final int LIMIT = ${k} * 8 + (1 << 4);
    private final long[] history;
    private final java.util.Vector notes = new java.util.Vector();
    protected double rate = ${k}.5e-2;

    Account${k}() { this(LIMIT); }

    Account${k}(int length) {
        history = new long[length];
        for (int i = 0; i < length; i++) history[i] = (long) i * i % ${k + 7};
    }

    public double measure() {
        double sum = 0, most;
        if (history.length > 0 && (most = history[0]) >= 0) sum += most;
        for (long entry : history) sum += Math.max(entry, rate) / Math.sqrt(LIMIT);
        return sum;
    }

    int find${k}(long wanted) throws Missing {
        int low = 0, high = history.length - 1;
        search:
        while (low <= high) {
            int middle = (low + high) >>> 1;
            switch (Long.compare(history[middle], wanted)) {
                case -1: low = middle + 1; continue search;
                case 1: high = middle - 1; break;
                default: return middle;
            }
        }
        throw new Missing("no " + wanted + " among " + history.length);
    }

    String describe${k}(final char mark) {
        StringBuilder text = new StringBuilder();
        Measured doubled = new Measured() {
            public double measure() { return mark == '*' ? 2 * Account${k}.this.measure() : rate; }
        };
        try {
            text.append(mark).append(find${k}(${k})).append(' ').append(doubled.measure());
        } catch (Missing missing) {
            notes.addElement(missing.getMessage());
        } finally {
            rate *= 0.5f;
        }
        return String.format("%s (%d)", text, notes.size());
    }
}
`;
}

function longProgram(): string {
  const lines = [
    'interface Measured { double measure(); }',
    'class Missing extends Exception { Missing(String message) { super(message); } }',
    "public class Accounts { public static void main(String[] args) { System.out.println(new Account0().describe0('*')); } }",
  ];
  for (let k = 0; lines.length < LINES; k++) lines.push(...account(k).split('\n'));
  return lines.join('\n');
}

export default function compareWithJavac(): Comparison[] {
  const javac = findOutside('javac');
  if (!javac) throw new Error('javac is needed');
  const path = scratchFile('Accounts.java', longProgram());
  const [ours, peer] = bestOf(
    5,
    () => milliseconds(() => spar('check', path)),
    () => milliseconds(() => output(javac, ['-d', dirname(path), path])),
  );
  return [{ measure: 'Checking a 5,000-line file', unit: 'ms', ours, peerName: 'javac', peer, target: 1 }];
}
