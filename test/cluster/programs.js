// Finds the programs that the cluster test needs, and gets those that the system lacks from conda-forge.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

/** Each program, with what shows that it works and the packages that bring it. */
const NEEDS = {
  // moreutils has a program of the same name.
  parallel: { probe: ['parallel', '--version'], says: /GNU parallel/, packages: ['parallel'] },
  java: { probe: ['java', '--version'], says: /^\w+ (17|21)\b/, packages: ['openjdk=17'] },
  pyspark: {
    probe: ['python3', '-c', 'import pyspark; print("found")'],
    says: /found/,
    packages: ['pyspark'],
  },
};

const cache = process.env.XDG_CACHE_HOME ?? path.join(os.homedir(), '.cache');
const prefix = process.env.STEAMDUCT_CLUSTER_TOOLS ?? path.join(cache, 'steamduct-cluster');

/** The environment in which these programs can be run. */
function environmentWith(...names) {
  const missing = () => names.filter((name) => !works(NEEDS[name]));
  const packages = missing().flatMap((name) => NEEDS[name].packages);
  if (packages.length === 0) return environment();
  if (!works({ probe: ['micromamba', '--version'], says: /\d/ })) {
    const fix =
      'Install them with your package manager, or install micromamba, which gets them from conda-forge.';
    throw new Error(`Missing: ${packages.join(', ')}. ${fix}`);
  }
  const action = fs.existsSync(path.join(prefix, 'conda-meta')) ? 'install' : 'create';
  const args = [
    action,
    '--yes',
    '--quiet',
    '--prefix',
    prefix,
    '--override-channels',
    '--channel',
    'conda-forge',
  ];
  execFileSync('micromamba', [...args, ...packages], { stdio: 'inherit' });
  if (missing().length > 0)
    throw new Error(`Installed in ${prefix}, but not working: ${missing().join(', ')}.`);
  return environment();
}

function environment() {
  const jvm = path.join(prefix, 'lib', 'jvm');
  const PATH = [path.join(prefix, 'bin'), process.env.PATH].join(path.delimiter);
  return { ...process.env, PATH, ...(fs.existsSync(jvm) && { JAVA_HOME: jvm }) };
}

function works({ probe: [command, ...args], says }) {
  try {
    return says.test(execFileSync(command, args, { env: environment(), encoding: 'utf8', stdio: 'pipe' }));
  } catch {
    return false;
  }
}

module.exports = { environmentWith };
