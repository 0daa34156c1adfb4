// Means, shares and ratios. They are worked out from the digits that are published, so they tell a reader nothing more.

import { type Frame, nodeAt } from '../../table/layout.ts';
import type { Derivation } from './series.ts';
import { EMPTY, HIDDEN, isKeptBack, UNDEFINED, type Written } from './showing.ts';

/** The position of the figure by which the one at `key` is divided. */
export function denominatorKey(frame: Frame, key: number, { along }: Derivation): number {
  return along === undefined ? key : key - nodeAt(frame, key, along) * frame.strides[along];
}

export function derive(numerator: Written, denominator: Written, { power, decimals }: Derivation): Written {
  if (numerator === EMPTY) return EMPTY;
  if (isKeptBack(numerator) || isKeptBack(denominator)) return HIDDEN;
  if (typeof numerator !== 'string' || typeof denominator !== 'string' || Number(denominator) === 0) return UNDEFINED;

  // The division is in integers, so that a half is exactly a half. It goes away from zero, as for any other figure.
  const [above, below] = [sizeOf(numerator), sizeOf(denominator)];
  const shift = above.exponent - below.exponent + power + decimals;
  const dividend = above.digits * 10n ** BigInt(Math.max(0, shift));
  const divisor = below.digits * 10n ** BigInt(Math.max(0, -shift));
  const units = (2n * dividend + divisor) / (2n * divisor);
  const digits = String(units).padStart(decimals + 1, '0');
  const point = digits.length - decimals;
  const sign = units > 0n && numerator.startsWith('-') !== denominator.startsWith('-') ? '-' : '';
  return `${sign}${digits.slice(0, point)}${decimals > 0 ? '.' : ''}${digits.slice(point)}`;
}

/** A figure's absolute size, as digits · 10^exponent. */
function sizeOf(figure: string): { digits: bigint; exponent: number } {
  const [mantissa, exponent] = Number(figure).toExponential().split('e');
  const digits = mantissa.replace(/\D/g, '');
  return { digits: BigInt(digits), exponent: Number(exponent) - digits.length + 1 };
}
