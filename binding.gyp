{
  'target_defaults': {
    'include_dirs': ['native'],
    'defines': [
      'NAPI_VERSION=8',
      'NODE_ADDON_API_CPP_EXCEPTIONS',
      'NODE_ADDON_API_CPP_EXCEPTIONS_ALL',
      'NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS',
    ],
    'cflags': [
      '-Wall',
      '-Wextra',
      '-fvisibility=hidden',
      '-isystem<!(node -p "path.resolve(require(\'node-addon-api\').include_dir)")',
      '<!@(node -p "process.env.CI ? \'-Werror\' : \'\'")',
    ],
    # Node unloads a worker's addons as it ends, but the process keeps their signal handlers and widget methods.
    'ldflags': ['-Wl,-z,nodelete'],
    'cflags_cc': ['-std=gnu++20', '-O2'],
    'cflags_cc!': ['-fno-exceptions', '-std=gnu++17'],
  },
  'targets': [
    {
      'target_name': 'posix',
      'sources': ['<!@(ls native/posix/*.cc native/loop/*.cc)'],
    },
    {
      'target_name': 'launcher',
      'type': 'executable',
      'sources': ['<!@(ls native/launcher/*.cc)'],
    },
  ],
  'conditions': [
    # Without libdbus, ToolTalk reports that there is no session.
    ['<!(pkg-config --exists dbus-1 2>/dev/null && echo 1 || echo 0)==1', {
      'targets': [
        {
          'target_name': 'bus',
          'sources': ['native/bus/addon.cc'],
          'cflags': ['<!@(pkg-config --cflags dbus-1 2>/dev/null || true)'],
          'libraries': ['-ldbus-1'],
        },
      ],
    }],
    # Without these headers the plain shell is still built.
    ['<!(printf "#include <%s.h>\\n" Xm/Xm X11/Xft/Xft png | ${CC:-cc} -I/usr/include/freetype2 -E - >/dev/null 2>&1 && echo 1 || echo 0)==1', {
      'targets': [
        {
          'target_name': 'motif',
          'sources': ['<!@(find native/motif -name "*.cc" -o -name "*.c")', 'native/common/long_requests.c'],
          'cflags': ['-isystem/usr/include/freetype2'],
          # Xm comes first, or Xt's VendorShell would take the place of Motif's.
          'libraries': ['-lXm', '-lXt', '-lX11', '-lXft', '-lpng', '-ldl'],
        },
      ],
    }],
    ['<!(printf "#include <tk.h>\\n#if TK_MAJOR_VERSION != 8 || TK_MINOR_VERSION != 6\\n#error\\n#endif\\n" | ${CC:-cc} -I/usr/include/tcl8.6 -E - >/dev/null 2>&1 && echo 1 || echo 0)==1', {
      'targets': [
        {
          'target_name': 'tk',
          'sources': ['<!@(ls native/tk/*.cc)', 'native/common/long_requests.c'],
          'cflags': ['-isystem/usr/include/tcl8.6'],
          'libraries': ['-ltk8.6', '-ltcl8.6', '-lX11', '-ldl'],
        },
      ],
    }],
  ],
}
