// Makes the reference from the doc comments: tsx tools/reference/generate.ts FOLDER
// Without a folder it only checks, and fails if something public has no comment.
import { Application, DeclarationReflection, ReflectionKind, TSConfigReader } from 'typedoc';
import { ENTRIES } from '../entries.js';

const app = await Application.bootstrap(
  {
    entryPoints: [...Object.values(ENTRIES), 'tools/reference/unnamed.ts'],
    name: 'Rephase reference',
    readme: 'none',
    tsconfig: 'tools/reference/tsconfig.json',
    // `npm run typecheck` does that.
    skipErrorChecking: true,
    excludeInternal: true,
    excludeProtected: true,
    excludeExternals: true,
    disableSources: true,
    sort: ['source-order'],
    navigation: { includeGroups: true, includeFolders: false },
    sortEntryPoints: false,
    groupOrder: ['Functions', 'Classes', 'Variables', 'Properties', 'Accessors', '*'],
    intentionallyNotExported: ['GainOf'],
    validation: { notDocumented: true },
    logLevel: 'Warn',
  },
  [new TSConfigReader()],
);
const project = await app.convert();
if (!project) throw new Error('TypeDoc could not read the source');

const [folder] = process.argv.slice(2);
if (folder) await app.generateDocs(project, folder);
else {
  // A getter's comment serves its setter too.
  for (const accessor of project.getReflectionsByKind(ReflectionKind.Accessor)) {
    if (accessor instanceof DeclarationReflection && accessor.setSignature)
      accessor.setSignature.comment ??= accessor.getSignature?.comment;
  }
  app.validate(project);
  if (app.logger.hasWarnings() || app.logger.hasErrors()) process.exitCode = 1;
}
