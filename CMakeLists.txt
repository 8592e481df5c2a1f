# The development build: the sources of binding.gyp with ASan, UBSan and compile_commands.json.
# Run it by `npm run build:sanitize`.
cmake_minimum_required(VERSION 3.16)
project(kornvm C CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

# The build folder is laid out as a package, so that the launcher and the addons find each other as usual.
set(OUTPUT_FOLDER ${CMAKE_BINARY_DIR}/build/Release)
set(SANITIZERS -fsanitize=address,undefined -fno-sanitize-recover=undefined -fno-omit-frame-pointer)

# Node is not built with ASan, so the launcher preloads its runtime, and hides that from scripts.
execute_process(COMMAND ${CMAKE_CXX_COMPILER} -print-file-name=libasan.so
                OUTPUT_VARIABLE SANITIZER_RUNTIME OUTPUT_STRIP_TRAILING_WHITESPACE)

include_directories(native)
include_directories(SYSTEM ${CMAKE_JS_INC} node_modules/node-addon-api)
add_compile_definitions(NAPI_VERSION=8 NODE_ADDON_API_CPP_EXCEPTIONS NODE_ADDON_API_CPP_EXCEPTIONS_ALL
                        NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS KORNVM_SANITIZER_RUNTIME="${SANITIZER_RUNTIME}")
add_compile_options(-Wall -Wextra -Wno-unused-parameter -fvisibility=hidden)
if(DEFINED ENV{CI})
  add_compile_options(-Werror)
endif()

# add_addon(name pattern...) builds name.node from the sources that match.
function(add_addon name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${ARGN})
  add_library(${name} MODULE ${sources})
  set_target_properties(${name} PROPERTIES PREFIX "" SUFFIX ".node" LIBRARY_OUTPUT_DIRECTORY ${OUTPUT_FOLDER})
  target_compile_options(${name} PRIVATE ${SANITIZERS})
  target_link_options(${name} PRIVATE ${SANITIZERS} -Wl,-z,nodelete)
endfunction()

add_executable(launcher native/launcher/launcher.cc)
set_target_properties(launcher PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${OUTPUT_FOLDER})

add_addon(posix native/posix/*.cc native/loop/*.cc)

find_package(PkgConfig)
if(PKG_CONFIG_FOUND)
  pkg_check_modules(DBUS IMPORTED_TARGET dbus-1)
endif()
if(DBUS_FOUND)
  add_addon(bus native/bus/*.cc)
  target_link_libraries(bus PRIVATE PkgConfig::DBUS)
endif()

find_path(MOTIF_HEADERS Xm/Xm.h)
if(MOTIF_HEADERS)
  add_addon(motif native/motif/*.cc native/motif/*.c native/common/*.c)
  # Xm comes first, or Xt's VendorShell would take the place of Motif's.
  target_link_libraries(motif PRIVATE Xm Xt X11 Xft png dl)
  target_include_directories(motif SYSTEM PRIVATE /usr/include/freetype2)
endif()

find_path(TK_HEADERS tk.h PATH_SUFFIXES tcl8.6)
if(TK_HEADERS)
  add_addon(tk native/tk/*.cc native/common/*.c)
  target_link_libraries(tk PRIVATE tk8.6 tcl8.6 X11 dl)
  target_include_directories(tk SYSTEM PRIVATE ${TK_HEADERS})
endif()
