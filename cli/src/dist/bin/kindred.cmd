@echo off
rem Runs Kindred. KINDRED_OPTS and JAVA_OPTS hold options for the JVM, such as -Xmx4g.
rem KINDRED_PLUGINS holds jars to add, as a class path: one.jar;folder\*
setlocal
set "java=java"
if defined JAVA_HOME set "java=%JAVA_HOME%\bin\java"
rem BLAS threads would fight Kindred's own for the cores.
if not defined OMP_NUM_THREADS set OMP_NUM_THREADS=1
if not defined OPENBLAS_NUM_THREADS set OPENBLAS_NUM_THREADS=1
set program=-jar "%~dp0..\kindred.jar"
rem The first two options are in the jar's manifest, which only -jar reads.
if defined KINDRED_PLUGINS set program=--add-exports=java.base/jdk.internal.module=ALL-UNNAMED --enable-native-access=ALL-UNNAMED -cp "%~dp0..\kindred.jar;%KINDRED_PLUGINS%" io.kindred.cli.Main
"%java%" -Dsun.misc.unsafe.memory.access=allow -Djava.util.logging.config.file=NUL %JAVA_OPTS% %KINDRED_OPTS% %program% %*
exit /b %ERRORLEVEL%
