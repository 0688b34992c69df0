//===- Reserved.cpp - Names that generated code must avoid ----------------===//

#include "Names.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/Support/Regex.h"

using llvm::StringRef;

static constexpr llvm::StringLiteral Keywords =
    "alignas alignof and and_eq asm auto bitand bitor bool break case catch "
    "char char8_t char16_t char32_t class compl concept const consteval "
    "constexpr constinit const_cast continue co_await co_return co_yield "
    "decltype default delete do double dynamic_cast else enum explicit export "
    "extern false float for friend goto if inline int long mutable namespace "
    "new noexcept not not_eq nullptr operator or or_eq private protected "
    "public register reinterpret_cast requires return short signed sizeof "
    "static static_assert static_cast struct switch template this "
    "thread_local throw true try typedef typeid typename typeof union "
    "unsigned using virtual void volatile wchar_t while xor xor_eq";

/// Each also comes with a suffix for its type.
static constexpr llvm::StringLiteral MathFunctions =
    "acos acosh asin asinh atan atan2 atanh canonicalize cbrt ceil copysign "
    "cos cosh drem erf erfc exp exp10 exp2 expm1 fabs fdim finite floor fma "
    "fmax fmaximum fmaxmag fmin fminimum fminmag fmod frexp fromfp fromfpx "
    "gamma getpayload hypot ilogb j0 j1 jn ldexp lgamma llogb llrint llround "
    "log log10 log1p log2 logb lrint lround modf nan nearbyint nextafter "
    "nextdown nexttoward nextup pow remainder remquo rint round roundeven "
    "scalb scalbln scalbn setpayload setpayloadsig significand sin sincos "
    "sinh sqrt tan tanh tgamma totalorder totalordermag trunc ufromfp "
    "ufromfpx y0 y1 yn";

/// What the standard headers declare, with the POSIX names that come along.
static constexpr llvm::StringLiteral Library =
    "a64l abort abs access acct alarm aligned_alloc arc4random asctime "
    "asprintf at_quick_exit atexit atof atoi atol atoll basename bcmp bcopy "
    "brk bsearch btowc bzero c16rtomb c32rtomb c8rtomb calloc chdir chown "
    "chroot clearenv clearerr clock clone close closefrom confstr crypt "
    "ctermid ctime cuserid daddl daemon daylight ddivl dfmal difftime div "
    "dmull dprintf drand48 dsqrtl dsubl dup dup2 dup3 duplocale dysize "
    "eaccess ecvt endusershell environ erand48 euidaccess execl execle execlp "
    "execv execve execveat execvp execvpe exit faccessat fadd faddl fchdir "
    "fchown fchownat fclose fcloseall fcvt fd_set fdatasync fdiv fdivl fdopen "
    "feclearexcept fedisableexcept feenableexcept fegetenv fegetexcept "
    "fegetexceptflag fegetmode fegetround feholdexcept feof feraiseexcept "
    "ferror fesetenv fesetexcept fesetexceptflag fesetmode fesetround "
    "fetestexcept fetestexceptflag feupdateenv fexecve fflush ffma ffmal ffs "
    "ffsl ffsll fgetc fgetpos fgets fgetwc fgetws fileno flockfile fmemopen "
    "fmul fmull fopen fopencookie fork fpathconf fprintf fputc fputs fputwc "
    "fputws fread free freelocale freopen fscanf fseek fseeko fsetpos fsqrt "
    "fsqrtl fsub fsubl fsync ftell ftello ftruncate ftrylockfile funlockfile "
    "fwide fwprintf fwrite fwscanf gcvt getc getchar getcpu getcwd getdate "
    "getdelim getdomainname getdtablesize getegid getentropy getenv geteuid "
    "getgid getgroups gethostid gethostname getline getloadavg getlogin "
    "getopt getpagesize getpass getpgid getpgrp getpid getppid getpt "
    "getresgid getresuid getsid getsubopt gettid getuid getusershell getw "
    "getwc getwchar getwd gmtime grantpt gsignal imaxabs imaxdiv index "
    "initstate isalnum isalpha isascii isatty isblank iscanonical iscntrl "
    "isctype isdigit iseqsig isgraph isinff isinfl islower isnanf isnanl "
    "isprint ispunct issignaling isspace isupper iswalnum iswalpha iswblank "
    "iswcntrl iswctype iswdigit iswgraph iswlower iswprint iswpunct iswspace "
    "iswupper iswxdigit isxdigit iszero itimerspec jmp_buf jrand48 kill "
    "killpg l64a labs lchown lcong48 lconv ldiv link linkat llabs lldiv "
    "localeconv localtime lockf longjmp lrand48 lseek main malloc mblen "
    "mbrlen mbrtoc16 mbrtoc32 mbrtoc8 mbrtowc mbsinit mbsnrtowcs mbsrtowcs "
    "mbstowcs mbtowc memccpy memchr memcmp memcpy memfrob memmem memmove "
    "mempcpy memrchr memset mkdtemp mkostemp mkostemps mkstemp mkstemps "
    "mktemp mktime mrand48 nanosleep newlocale nice nrand48 obstack optarg "
    "opterr optind optopt pathconf pause pclose perror pipe pipe2 popen pread "
    "printf profil pselect psiginfo psignal ptsname putc putchar putenv puts "
    "putw putwc putwchar pwrite qecvt qfcvt qgcvt qsort quick_exit raise rand "
    "random rawmemchr read readlink readlinkat realloc reallocarray realpath "
    "remove rename renameat renameat2 revoke rewind rindex rmdir rpmatch sbrk "
    "scanf seed48 select setbuf setbuffer setdomainname setegid setenv "
    "seteuid setgid sethostid sethostname setlinebuf setlocale setlogin setns "
    "setpgid setpgrp setregid setresgid setresuid setreuid setsid setstate "
    "setuid setusershell setvbuf sigaction sigaddset sigaltstack sigandset "
    "sigblock sigcontext sigdelset sigemptyset sigevent sigfillset siggetmask "
    "sighold sigignore siginterrupt sigisemptyset sigismember siglongjmp "
    "signal signgam sigorset sigpause sigpending sigprocmask sigqueue "
    "sigrelse sigreturn sigset sigsetmask sigstack sigsuspend sigtimedwait "
    "sigval sigwait sigwaitinfo sleep snprintf sprintf srand srand48 srandom "
    "sscanf ssignal std stpcpy stpncpy strcasecmp strcasestr strcat strchr "
    "strchrnul strcmp strcoll strcpy strcspn strdup strerror strfromd "
    "strfromf strfroml strfry strftime strlen strncasecmp strncat strncmp "
    "strncpy strndup strnlen strpbrk strptime strrchr strsep strsignal strspn "
    "strstr strtod strtof strtoimax strtok strtol strtold strtoll strtoq "
    "strtoul strtoull strtoumax strtouq strverscmp strxfrm swab swprintf "
    "swscanf symlink symlinkat sync syncfs syscall sysconf system tcgetpgrp "
    "tcsetpgrp tempnam tgkill time timegm timelocal timespec timeval timex "
    "timezone tm tmpfile tmpnam toascii tolower toupper towctrans towlower "
    "towupper truncate ttyname ttyslot tzname tzset ualarm uint ulong ungetc "
    "ungetwc unlink unlinkat unlockpt unsetenv unshare uselocale ushort "
    "usleep va_list valloc vasprintf vdprintf vfork vfprintf vfscanf "
    "vfwprintf vfwscanf vhangup vprintf vscanf vsnprintf vsprintf vsscanf "
    "vswprintf vswscanf vwprintf vwscanf wcpcpy wcpncpy wcrtomb wcscasecmp "
    "wcscat wcschr wcschrnul wcscmp wcscoll wcscpy wcscspn wcsdup wcsftime "
    "wcslen wcsncasecmp wcsncat wcsncmp wcsncpy wcsnlen wcsnrtombs wcspbrk "
    "wcsrchr wcsrtombs wcsspn wcsstr wcstod wcstof wcstoimax wcstok wcstol "
    "wcstold wcstoll wcstombs wcstoq wcstoul wcstoull wcstoumax wcstouq "
    "wcswcs wcswidth wcsxfrm wctob wctomb wctrans wctype wcwidth wmemchr "
    "wmemcmp wmemcpy wmemmove wmempcpy wmemset wprintf write wscanf FILE";

/// The macros of those headers and of compilers, apart from the families below.
static constexpr llvm::StringLiteral Macros =
    "alloca assert errno i386 linux offsetof setjmp stderr stdin stdout sun "
    "unix BUFSIZ CSIGNAL E2BIG EACCES EADDRINUSE EADDRNOTAVAIL EADV "
    "EAFNOSUPPORT EAGAIN EALREADY EBADE EBADF EBADFD EBADMSG EBADR EBADRQC "
    "EBADSLT EBFONT EBUSY ECANCELED ECHILD ECHRNG ECOMM ECONNABORTED "
    "ECONNREFUSED ECONNRESET EDEADLK EDEADLOCK EDESTADDRREQ EDOM EDOTDOT "
    "EDQUOT EEXIST EFAULT EFBIG EHOSTDOWN EHOSTUNREACH EHWPOISON EIDRM EILSEQ "
    "EINPROGRESS EINTR EINVAL EIO EISCONN EISDIR EISNAM EKEYEXPIRED "
    "EKEYREJECTED EKEYREVOKED EL2HLT EL2NSYNC EL3HLT EL3RST ELIBACC ELIBBAD "
    "ELIBEXEC ELIBMAX ELIBSCN ELNRNG ELOOP EMEDIUMTYPE EMFILE EMLINK EMSGSIZE "
    "EMULTIHOP ENAMETOOLONG ENAVAIL ENETDOWN ENETRESET ENETUNREACH ENFILE "
    "ENOANO ENOBUFS ENOCSI ENODATA ENODEV ENOENT ENOEXEC ENOKEY ENOLCK "
    "ENOLINK ENOMEDIUM ENOMEM ENOMSG ENONET ENOPKG ENOPROTOOPT ENOSPC ENOSR "
    "ENOSTR ENOSYS ENOTBLK ENOTCONN ENOTDIR ENOTEMPTY ENOTNAM ENOTRECOVERABLE "
    "ENOTSOCK ENOTSUP ENOTTY ENOTUNIQ ENXIO EOF EOPNOTSUPP EOVERFLOW "
    "EOWNERDEAD EPERM EPFNOSUPPORT EPIPE EPROTO EPROTONOSUPPORT EPROTOTYPE "
    "ERANGE EREMCHG EREMOTE EREMOTEIO ERESTART ERFKILL EROFS ESHUTDOWN "
    "ESOCKTNOSUPPORT ESPIPE ESRCH ESRMNT ESTALE ESTRPIPE ETIME ETIMEDOUT "
    "ETOOMANYREFS ETXTBSY EUCLEAN EUNATCH EUSERS EWOULDBLOCK EXDEV EXFULL "
    "INFINITY MAXFLOAT MINSIGSTKSZ NAN NFDBITS NGREG NSIG NULL NZERO "
    "WCONTINUED WEOF WEXITED WNOHANG WNOWAIT WSTOPPED WUNTRACED";

/// Macros with parameters, which do no harm to a namespace.
static constexpr llvm::StringLiteral FunctionMacros =
    "sigmask sigsetjmp strdupa strndupa va_arg va_copy va_end va_start";

/// Families of macros, and the prefixes of the implementation and of llgen.
static constexpr llvm::StringLiteral MacroFamilies =
    "^(_|llgen($|_)|SIG[A-Z]|(PRI|SCN)[diouxX])|^[A-Z0-9]+_[A-Z0-9_]*$";

static bool isListed(StringRef List, StringRef Name) {
  return llvm::is_contained(llvm::split(List, ' '), Name);
}

static bool isReservedEverywhere(StringRef Name) {
  // This is asked of every label and every rule.
  static const llvm::Regex Families(MacroFamilies);
  static const llvm::StringSet<> Listed = [] {
    llvm::StringSet<> All;
    for (StringRef List : {Keywords, Macros})
      for (StringRef Word : llvm::split(List, ' '))
        All.insert(Word);
    return All;
  }();
  return Listed.contains(Name) || Families.match(Name);
}

bool llgen::cpp::isKeywordOrMacro(StringRef Name) {
  return isReservedEverywhere(Name) || isListed(FunctionMacros, Name);
}

bool llgen::cpp::isReserved(StringRef Name) {
  StringRef Stem = Name;
  if (!Stem.consume_back("f"))
    Stem.consume_back("l");
  return isReservedEverywhere(Name) || isListed(Library, Name) ||
         isListed(MathFunctions, Name) || isListed(MathFunctions, Stem) ||
         Name.take_front(8) == "pthread_" || Name.take_back(2) == "_t";
}
