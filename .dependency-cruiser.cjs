// The import arrows of docs/architecture.md: what each folder of the core may import, beside itself and the messages.
const CORE = {
  messages: [],
  data: [],
  system: [],
  table: ['data'],
  rules: ['data', 'table'],
  solve: ['system'],
  protect: ['data', 'table', 'rules', 'solve'],
  microdata: ['data', 'solve'],
  audit: ['data', 'table', 'rules', 'solve'],
  methods: ['data', 'table', 'rules', 'solve', 'protect', 'microdata', 'audit'],
  job: ['data', 'table', 'rules', 'solve', 'microdata', 'methods'],
  formats: ['data', 'system', 'table', 'rules', 'solve', 'microdata', 'audit', 'methods', 'job'],
  project: ['data', 'system', 'table', 'job'],
};

const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

module.exports = {
  forbidden: [
    ...Object.entries(CORE).map(([folder, allowed]) =>
      forbid(
        `arrows-of-${folder}`,
        { path: `^core/${folder}/` },
        { path: '^core/', pathNot: `^core/(${[folder, 'messages', ...allowed].join('|')})/` },
      ),
    ),
    forbid(
      'core-knows-no-host',
      { path: '^core/' },
      { path: '^(cli|electron|renderer)/|^node_modules/(electron|react)/' },
    ),
    forbid(
      'hosts-use-the-service',
      { path: '^(cli|electron|renderer)/' },
      { path: '^core/', pathNot: '^core/(service|messages)/' },
    ),
    forbid(
      'hosts-stand-apart',
      { path: '^(cli|electron|renderer)/' },
      { path: '^(cli|electron|renderer)/', pathNot: '^$1/' },
    ),
    forbid(
      'renderer-imports-only-types',
      { path: '^renderer/' },
      { path: '^core/', pathNot: '^core/messages/', dependencyTypesNot: ['type-only'] },
    ),
    forbid('renderer-has-no-node', { path: '^(renderer|core/messages)/' }, { dependencyTypes: ['core'] }),
    forbid('only-the-audit-releases', { pathNot: '^core/audit/' }, { path: '^core/audit/(seal|passing)\\.ts$' }),
    forbid('sqlite-stays-in-project', { pathNot: '^core/project/' }, { path: '^node_modules/better-sqlite3/' }),
    forbid('highs-stays-in-its-folder', { pathNot: '^core/solve/highs/' }, { path: '^node_modules/highs/' }),
    forbid(
      'only-serve-has-sockets',
      { pathNot: '^cli/serve/' },
      { path: '^(node:)?(net|http|https|http2|dgram|dns|tls)$|^node_modules/ws/' },
    ),
    forbid('no-cycles', {}, { circular: true }),
    forbid('no-missing-modules', {}, { couldNotResolve: true }),
  ],
  options: {
    tsPreCompilationDeps: true,
    doNotFollow: { path: 'node_modules' },
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['import', 'require', 'node', 'default', 'types'],
    },
  },
};
