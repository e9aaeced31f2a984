@echo off
rem Installs the Alberti in this folder for the current user. With --uninstall, removes it again.
setlocal
set "CLAP=%LOCALAPPDATA%\Programs\Common\CLAP"
set "VST3=%LOCALAPPDATA%\Programs\Common\VST3"
set "PROGRAM=%LOCALAPPDATA%\Programs\Alberti"

if "%~1"=="--uninstall" goto uninstall
if not "%~1"=="" (echo usage: %~nx0 [--uninstall] 1>&2 & exit /b 2)

xcopy /y /q "%~dp0Alberti.clap" "%CLAP%\" >nul
if errorlevel 1 goto failed
xcopy /y /q /e /i "%~dp0Alberti.vst3" "%VST3%\Alberti.vst3" >nul
if errorlevel 1 goto failed
xcopy /y /q "%~dp0alberti.exe" "%PROGRAM%\" >nul
if errorlevel 1 goto failed
xcopy /y /q "%~dp0alberti.com" "%PROGRAM%\" >nul
if errorlevel 1 goto failed
echo Installed "%CLAP%\Alberti.clap"
echo Installed "%VST3%\Alberti.vst3"
echo Installed "%PROGRAM%\alberti.exe"
exit /b 0

:failed
echo Alberti could not be copied. Close any program that has it loaded, and try again. 1>&2
exit /b 1

:uninstall
if exist "%CLAP%\Alberti.clap" del /q "%CLAP%\Alberti.clap"
if exist "%VST3%\Alberti.vst3" rmdir /s /q "%VST3%\Alberti.vst3"
if exist "%PROGRAM%\alberti.exe" del /q "%PROGRAM%\alberti.exe"
if exist "%PROGRAM%\alberti.com" del /q "%PROGRAM%\alberti.com"
rem Windows does not delete what is in use, and del does not say so.
for %%f in ("%CLAP%\Alberti.clap" "%VST3%\Alberti.vst3" "%PROGRAM%\alberti.exe") do if exist %%f goto in_use
echo Alberti is not installed now. Your presets were kept.
exit /b 0

:in_use
echo Alberti could not be removed. Close any program that has it loaded, and try again. 1>&2
exit /b 1
