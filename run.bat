@echo off
rem Double-click this file on Windows to start FMD Workbench. It has not been tested there.
setlocal
chcp 65001 >nul
cd /d "%~dp0"

rem Windows has a "python" that only opens its store, so each name is tried before it is used.
for %%P in ("py -3" "python" "python3") do (
  %%~P -c "import sys; sys.exit(sys.version_info < (3, 11))" >nul 2>nul && (
    %%~P run.py %* || pause
    exit /b
  )
)

echo FMD Workbench needs Python 3.11 or later, and none was found.
echo Install it from https://www.python.org/downloads/ and double-click this file again.
echo.
echo FMD Workbench a besoin de Python 3.11 ou plus récent, qui est introuvable.
echo Installez-le depuis https://www.python.org/downloads/ puis double-cliquez à nouveau sur ce fichier.
pause
exit /b 1
