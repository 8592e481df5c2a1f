# The checks of a typical small C project.
AC_INIT([sample], [1.0])
AC_CONFIG_HEADERS([config.h])
AC_PROG_CC
AC_PROG_AWK
AC_PROG_SED
AC_PROG_LN_S
AC_PROG_RANLIB
AC_CHECK_HEADERS([fcntl.h limits.h locale.h poll.h termios.h sys/ioctl.h sys/wait.h no_such_header.h])
AC_CHECK_FUNCS([dup2 getcwd memmove mkdir setlocale strchr strdup strtol no_such_function])
AC_CHECK_LIB([m], [cos])
AC_CHECK_SIZEOF([long])
AC_TYPE_SIZE_T
AC_TYPE_PID_T
AC_C_BIGENDIAN
AC_ARG_ENABLE([debug], [AS_HELP_STRING([--enable-debug], [build for debugging])])
AC_OUTPUT
