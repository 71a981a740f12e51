import { Points } from './boundary';
import { fetchPoint } from './host';

/** Straight lines through a map's points. The first line and the last go on for ever. */
@unmanaged
export class Curve {
  /** Of the line that the last call met: what its result gains for each unit of its argument. */
  slope: f64 = 1;

  constructor(readonly points: Points) {}

  yAt(x: f64): f64 {
    return this.follow(x, false);
  }

  /** For a curve that rises. */
  xAt(y: f64): f64 {
    return this.follow(y, true);
  }

  private follow(value: f64, inverse: bool): f64 {
    const points = this.points;
    let first = 0;
    for (let last = points.count - 1; last - first > 1;) {
      const middle = (first + last) >> 1;
      this.fetch(middle);
      if ((inverse ? points.y : points.x) <= value) first = middle;
      else last = middle;
    }
    this.fetch(first);
    const x = points.x,
      y = points.y;
    this.fetch(first + 1);
    this.slope = inverse ? (points.x - x) / (points.y - y) : (points.y - y) / (points.x - x);
    return inverse ? x + (value - y) * this.slope : y + (value - x) * this.slope;
  }

  private fetch(index: i32): void {
    fetchPoint(changetype<usize>(this.points), index);
  }
}
