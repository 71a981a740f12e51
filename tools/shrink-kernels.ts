// Takes bytes out of compiled kernels where that costs no speed. The engine's are half of what an app ships.
import binaryen from 'assemblyscript/binaryen';

/** The optimizer copies every short function into its callers. For these that only adds bytes, except where a hot loop asks for it with `inline.always`. */
const NOT_INLINED = [
  '*/math/exp*',
  '*/math/*OfTurns',
  '*/math/log2',
  '*#reset',
  '*Blocks#copy',
  '*Blocks#clear',
  '*Store#add*',
  '*/reserveRows',
  '*Floats#constructor',
  '*Math.round',
  '*/math/progress',
  '*/math/roundUp',
  '*Param#at',
  '*/hop/time/*',
  '*Floats#slide',
  '*Floats#clear',
  '*Regions#upTo',
  '*Channels#drain',
  '*Blocks#add',
  '*Blocks.make',
  '*/taper',
  '*/topOffset',
  '*Beats#at',
  '*/logs2',
  '*ResampleIn#follow',
  '*/math/clamp<f64>',
  '*List<*#set',
  '*/sumOfProducts',
  '*/sharedFilter',
  '*/turns/*sine',
  '*/storeTransposed',
];

function keepWhole(module: binaryen.Module): void {
  for (const pattern of NOT_INLINED) {
    binaryen.setPassArgument('no-inline', pattern);
    module.runPasses(['no-inline']);
  }
}

const SETS_ZERO = /^\(call \S+#set:\S+\s+\(local\.get \$0\)\s+\(\w+\.const 0\)\s+\)\s*$/;
/** Binaryen's declarations leave it out. */
const { Block } = binaryen as unknown as { Block: { setChildAt(block: number, at: number, child: number): void } };

/**
 * A constructor begins with a block that sets every field, most of them to 0. The host's memory is zeroed already, so those
 * stores only add bytes.
 */
function dropZeroing(module: binaryen.Module): void {
  const childrenOf = (block: binaryen.ExpressionRef) =>
    (binaryen.getExpressionInfo(block) as Partial<binaryen.BlockInfo>).children ?? [];
  for (let i = 0; i < module.getNumFunctions(); i++) {
    const { name, body } = binaryen.getFunctionInfo(module.getFunctionByIndex(i));
    if (!name.endsWith('#constructor')) continue;
    const [start] = childrenOf(body);
    childrenOf(start).forEach((statement, at) => {
      if (SETS_ZERO.test(binaryen.emitText(statement))) Block.setChildAt(start, at, module.nop());
    });
  }
}

/** For the compiler to run before it optimises. */
export const TRANSFORMS = [{ afterCompile: keepWhole }, { afterCompile: dropZeroing }];

/** Optimises again for size. The compiler has inlined what speed needs by then, and this undoes none of it. */
export function optimiseForSize(binary: Uint8Array): Uint8Array {
  const { Features } = binaryen;
  const module = binaryen.readBinary(binary);
  module.setFeatures(
    Features.SIMD128 |
      Features.BulkMemory |
      Features.BulkMemoryOpt |
      Features.NontrappingFPToInt |
      Features.SignExt |
      Features.MutableGlobals,
  );
  binaryen.setOptimizeLevel(2);
  binaryen.setShrinkLevel(2);
  module.optimize();
  const smaller = module.emitBinary();
  module.dispose();
  return smaller;
}

const asInteger = (whole: number): string => `(f64.convert_i32_s (i32.const ${whole}))`;

/** A division is rounded as a decimal is, so it gives the very same double. Eighths are short already. */
function asQuotient(constant: string, decimal: string): string {
  if (Number.isInteger(8 * Number(decimal))) return constant;
  const scale = /\.\d{3}/.test(decimal) ? 1000 : 100;
  return `(f64.div ${asInteger(Math.round(scale * Number(decimal)))} ${asInteger(scale)})`;
}

/**
 * Writes constants in shorter forms, which the optimizer would undo and a browser's compiler does: four equal lanes as
 * one, a whole number as an integer, and a short decimal as a quotient. A global's value must stay a plain constant, and does not begin its line.
 */
export function shortenConstants(binary: Uint8Array): Uint8Array {
  const long = binaryen.readBinary(binary);
  const short = binaryen.parseText(
    long
      .emitText()
      .replace(/(?<=^ +)\(v128\.const i32x4 (\w+) \1 \1 \1\)/gm, '(i32x4.splat (i32.const $1))')
      .replace(/(?<=^ +)\(f64\.const (0|-?[1-9]\d{0,5})\)/gm, (_, whole: string) => asInteger(Number(whole)))
      .replace(/(?<=^ +)\(f64\.const (-?\d{1,2}\.\d{1,3})\)/gm, asQuotient),
  );
  const shortened = short.emitBinary();
  long.dispose();
  short.dispose();
  return shortened;
}
