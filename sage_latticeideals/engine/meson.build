threads = dependency('threads')
headers = include_directories('.')

instruction_sets = ['PORTABLE']
# Without fused operations, floating point steers a search alike on every processor.
flags = ['-Wall', '-ffp-contract=off']
# Of all that -O3 adds to -O2, only these are worth their compile time here.
flags += meson.get_compiler('cpp').get_supported_arguments('-fpeel-loops', '-fvect-cost-model=dynamic')
if get_option('generic_vectors')
  flags += '-funsigned-char'  # as under Linux on ARM
elif host_machine.cpu_family() == 'x86_64'
  flags += '-DLATTICE_X86'
  instruction_sets += ['AVX2', 'AVX512']
endif

kernels = []
foreach name : instruction_sets
  sources = files('completion/kernel.cpp', 'walk/kernel.cpp', 'graver/kernel.cpp', 'orbits/kernel.cpp', 'atomic/kernel.cpp')
  if name == 'PORTABLE'
    sources += files('fan/kernel.cpp', 'completion/completion.cpp', 'common/team.cpp', 'common/list.cpp')
  endif
  kernels += static_library(
    'kernels_' + name.to_lower(),
    sources,
    include_directories: headers,
    cpp_args: flags + ['-DLATTICE_TARGET_' + name, '-Wextra'],
    dependencies: threads,
    gnu_symbol_visibility: 'hidden',
    pic: true,
    override_options: ['unity=on', 'unity_size=9', 'optimization=2'],
  )
endforeach

python.extension_module(
  '_core',
  '_core.pyx',
  include_directories: headers,
  link_with: kernels,
  dependencies: threads,
  cpp_args: flags,
  override_options: ['cython_language=cpp', 'optimization=2'],
  install: true,
  subdir: 'sage_latticeideals/engine',
)
