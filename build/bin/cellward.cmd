@echo off
rem The command line of the installed application.
"%~dp0..\Cellward.exe" --command-line --log-level=3 -- %*
exit /b %errorlevel%
