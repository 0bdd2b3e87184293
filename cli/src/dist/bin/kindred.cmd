@echo off
rem Runs Kindred. KINDRED_OPTS and JAVA_OPTS hold options for the JVM, such as -Xmx4g.
setlocal
set "java=java"
if defined JAVA_HOME set "java=%JAVA_HOME%\bin\java"
rem BLAS threads would fight Kindred's own for the cores.
if not defined OMP_NUM_THREADS set OMP_NUM_THREADS=1
if not defined OPENBLAS_NUM_THREADS set OPENBLAS_NUM_THREADS=1
"%java%" -Dsun.misc.unsafe.memory.access=allow -Djava.util.logging.config.file=NUL %JAVA_OPTS% %KINDRED_OPTS% -jar "%~dp0..\kindred.jar" %*
exit /b %ERRORLEVEL%
