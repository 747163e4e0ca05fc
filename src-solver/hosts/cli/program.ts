import { Command, InvalidArgumentError, Option } from 'commander'
import { version } from '../../../package.json'
import { PLANES } from '../../sweep/types'
import { isSilent } from './terminal'

const CASE_HELP = 'a case file, or example:NAME'
const JSON_HELP = 'print JSON, and nothing else, to stdout'

function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text)
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`)
  }
}

const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value]
const threads = (help: string): Option => new Option('--threads <n>', help).argParser(wholeNumber(1, 1024))

// Each command is imported when it is chosen, so that none waits for the others' code.

function addSweep(program: Command): void {
  const commands = (): Promise<typeof import('./sweep')> => import('./sweep')
  const sweep = program
    .command('sweep')
    .summary('run a case for many angles or values')
    .description('Run a case for many angles or values. Repeat the command to carry on; finished members are kept.')
    .usage('[options] <case> | <command> <dir>')
    .enablePositionalOptions()
    .argument('<case>', CASE_HELP)
    .option('--out <dir>', "the sweep's folder (required)")
    .option('--angles <values>', 'incidence angles in degrees, such as 0:180:15 or 0,45,90')
    .addOption(new Option('--plane <plane>', 'the plane of the angles (default: xy)').choices(PLANES))
    .option('--vary <key=values>', 'a case value, such as mesh.radius=0.01:0.03:0.01; may be repeated', repeated)
    .option('--jobs <n>', 'members to run at once on this machine (default: 1)', wholeNumber(1, 1024))
    .addOption(threads('threads for each member, or each of its ranks (default: the cores shared out, or 1 on Slurm)'))
    .option('--estimate-error', "estimate each member's error by a second solve")
    .option('--retry', 'run failed members again')
    .option('--overwrite', 'discard an earlier sweep in the folder')
    .addOption(new Option('--slurm', 'submit a Slurm job array and return').conflicts('jobs'))
    .option('--sbatch <option>', 'an option for sbatch, such as --sbatch=--time=2:00:00; may be repeated', repeated)
    .option('--ranks <n>', 'MPI ranks for each member on Slurm (default: 1)', wholeNumber(1, 2 ** 20))
    .option('--srun <option>', 'an option for their srun, such as --srun=--mpi=pmix; may be repeated', repeated)
    .option('--json', JSON_HELP)
    .action(async (file, options) => (await commands()).start(file, options))
  const summaries = {
    status: 'show the state of each member',
    collect: 'merge the complete members into sweep.csv and sweep.svg',
    cancel: "stop the sweep's Slurm job at checkpoints",
  }
  for (const name of ['status', 'collect', 'cancel'] as const) {
    sweep
      .command(name)
      .description(summaries[name])
      .argument('<dir>', "the sweep's folder")
      .option('--json', JSON_HELP)
      .action(async (out, options) => (await commands())[name](out, options))
  }
  sweep
    .command('member', { hidden: true })
    .argument('<dir>')
    .argument('<index>', '', wholeNumber(0, Number.MAX_SAFE_INTEGER))
    .addOption(threads(''))
    .option('--mpi')
    .action(async (out, index, options) => (await import('./sweep-member')).member(out, index, options))
}

export function buildProgram(): Command {
  const program = new Command('echoform')
    .description('Time-domain acoustic scattering. Exit codes: 0 done, 1 the run failed, 2 bad input.')
    .version(version)
    .enablePositionalOptions()
    .showHelpAfterError('(add --help for the usage)')
    .configureOutput({ writeErr: (text) => void (isSilent() || process.stderr.write(text)) })
    .exitOverride()
  program
    .command('run')
    .description('solve a case')
    .argument('<case>', CASE_HELP)
    .requiredOption('--out <dir>', 'the results folder')
    .addOption(threads('threads to use (default: as many as help)'))
    .addOption(new Option('--resume', "carry on from the folder's checkpoint").conflicts('overwrite'))
    .option('--overwrite', 'replace earlier results in the folder')
    .option('--estimate-error', 'solve again more finely, and report the error of each result')
    .option('--mpi', 'share the run among the processes that mpiexec or srun started')
    .option('--no-mpi', 'let each of those processes make a run of its own')
    .option('--json', JSON_HELP)
    .action(async (file, options) => (await import('./run')).run(file, options))
  program
    .command('check')
    .description('validate a case, and report its size, step and resolution')
    .argument('<case>', CASE_HELP)
    .option('--json', JSON_HELP)
    .action(async (file, options) => (await import('./run')).check(file, options))
  program
    .command('mesh')
    .description('describe a mesh file or a surface file')
    .argument('<file>', 'Gmsh, Abaqus or HOHQMesh; or STL, OBJ, PLY, STEP, IGES, BREP or a CSV outline')
    .option('--weld', 'join bodies that touch without sharing nodes')
    .option('--json', JSON_HELP)
    .action(async (file, options) => (await import('./mesh')).mesh(file, options))
  program
    .command('verify')
    .description('run cases that have exact solutions')
    .argument('[name]', 'one case (default: the quick ones)')
    .option('--degree <n>', 'the polynomial degree', wholeNumber(1, 16))
    .addOption(new Option('--coupling <coupling>', 'how elements are joined').choices(['hybrid', 'cg', 'dg']))
    .addOption(threads('threads to use'))
    .option('--list', 'list the cases, and run none')
    .option('--json', JSON_HELP)
    .action(async (name, options) => (await import('./verify')).verifyCommand(name, options))
  addSweep(program)
  program
    .command('report')
    .description('write the report of a run or a sweep, as one HTML file')
    .argument('<dir>', 'its folder')
    .option('--out <file>', 'the file to write (default: report.html in that folder)')
    .option('--json', JSON_HELP)
    .action(async (folder, options) => (await import('./report')).report(folder, options))
  for (const name of ['examples', 'materials'] as const) {
    program
      .command(name)
      .description(`list the built-in ${name}`)
      .option('--json', JSON_HELP)
      .action(async (options) => (await import('./lists'))[name](options))
  }
  return program
}
