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

/**
 * Java 17 shows a whole number below 2^63 with all its digits, but for those that lie within a quarter of its ulp:
 * `2.14748365E9` for the float 2^31. Gives that in the form of `toExponential`.
 */
function wholeNumberDigits(value: number, precision: number): string | undefined {
  if (!Number.isInteger(value) || Math.abs(value) >= 2 ** 63) return undefined;
  const whole = BigInt(Math.abs(value));
  const spareBits = whole.toString(2).length - precision - 2;
  const unit = 10n ** BigInt(spareBits > 0 ? String(2 ** spareBits).length - 1 : 0);
  const digits = String(((whole + unit / 2n) / unit) * unit);
  return `${digits}e${digits.length - 1}`;
}

/** `Double.toString`: but for large whole numbers, the fewest digits that identify the value, but never fewer than two. */
export function doubleToText(value: number): string {
  const magnitude = Math.abs(value);
  if (magnitude >= 1e-3 && magnitude < 1e7) return Number.isInteger(value) ? `${value}.0` : String(value);
  const shortest = wholeNumberDigits(value, 53) ?? value.toExponential();
  const isOneDigit = !shortest.includes('.') && (magnitude < 1 || magnitude >= 2 ** 63);
  return specialText(value) ?? javaText(value, isOneDigit ? value.toExponential(1) : shortest);
}

/** `Float.toString` */
export function floatToText(value: number): string {
  const special = specialText(value);
  if (special) return special;
  const whole = wholeNumberDigits(value, 24);
  if (whole) return javaText(value, whole);
  // Six digits never tell more than the value has, unless it is subnormal.
  let decimals = Math.abs(value) < 2 ** -126 ? 1 : 5;
  while (Math.fround(Number(roundToEven(value, decimals))) !== value) decimals++;
  return javaText(value, roundToEven(value, decimals));
}

/** Like `toExponential`, which however rounds an exact tie away from zero. */
function roundToEven(value: number, decimals: number): string {
  if (!value.toExponential(decimals + 1).includes('5e')) return value.toExponential(decimals);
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
