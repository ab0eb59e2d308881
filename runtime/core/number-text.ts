/** How numbers print. */

/** `scientific` is what `toExponential` gives, with the digits that are to be shown. */
function javaText(value: number, scientific: string): string {
  const [mantissa, power] = scientific.split('e');
  const exponent = Number(power);
  const digits = mantissa.replace(/\D/g, '').replace(/0+$/, '');
  const sign = value < 0 ? '-' : '';
  if (exponent < -3 || exponent >= 7) return `${sign}${digits[0]}.${digits.slice(1) || '0'}E${exponent}`;
  if (exponent < 0) return `${sign}0.${'0'.repeat(-exponent - 1)}${digits}`;
  return `${sign}${digits.slice(0, exponent + 1).padEnd(exponent + 1, '0')}.${digits.slice(exponent + 1) || '0'}`;
}

function specialText(value: number): string | undefined {
  if (value === 0) return Object.is(value, -0) ? '-0.0' : '0.0';
  return Number.isFinite(value) ? undefined : String(value);
}

/** `Double.toString`: the fewest digits that identify the value, but never fewer than two. */
export function doubleToText(value: number): string {
  const magnitude = Math.abs(value);
  if (magnitude >= 1e-3 && magnitude < 1e7) return Number.isInteger(value) ? `${value}.0` : String(value);
  const shortest = value.toExponential();
  return specialText(value) ?? javaText(value, shortest.includes('.') ? shortest : value.toExponential(1));
}

/** `Float.toString` */
export function floatToText(value: number): string {
  const special = specialText(value);
  if (special) return special;
  let decimals = 1;
  while (Math.fround(Number(roundToEven(value, decimals))) !== value) decimals++;
  return javaText(value, roundToEven(value, decimals));
}

export function complexToText(real: number, imaginary: number): string {
  return `(${doubleToText(real)},${doubleToText(imaginary)})`;
}

/** Like `toExponential`, which however rounds an exact tie away from zero. */
function roundToEven(value: number, decimals: number): string {
  const tie = /^(-?\d\.\d*[02468])50*(e.*)$/.exec(value.toExponential(60));
  const isTie = tie && tie[1].length - tie[1].indexOf('.') - 1 === decimals;
  return isTie ? tie[1] + tie[2] : value.toExponential(decimals);
}

/** C's `%.4g`, for debug printing. */
export function debugNumberText(value: number): string {
  if (Number.isNaN(value)) return 'nan';
  if (!Number.isFinite(value)) return value > 0 ? 'inf' : '-inf';
  if (value === 0) return Object.is(value, -0) ? '-0' : '0';
  const rounded = roundToEven(value, 3);
  const [mantissa, power] = rounded.split('e');
  const exponent = Number(power);
  if (exponent >= -4 && exponent < 4) return String(Number(rounded));
  return `${Number(mantissa)}e${power[0]}${power.slice(1).padStart(2, '0')}`;
}
