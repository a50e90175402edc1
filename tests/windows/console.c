// console.exe COMMAND…: runs a command in a console of its own, and passes on its exit code.
// Each byte on stdin is a Ctrl-C. As with the key, Windows tells every process of that console.
#include <windows.h>

static BOOL WINAPI ignore(DWORD event) { return TRUE; }

static DWORD WINAPI press_keys(void *input) {
  char key;
  DWORD count;
  while (ReadFile(input, &key, 1, &count, NULL) && count == 1) {
    GenerateConsoleCtrlEvent(CTRL_C_EVENT, 0);
  }
  return 0;
}

int main(void) {
  // The command follows this program's own name, which may be in quotes.
  WCHAR *line = GetCommandLineW();
  WCHAR *command = wcschr(line + 1, *line == L'"' ? L'"' : L' ') + 1;
  while (*command == L' ') command++;

  // The command's own input stays open and empty.
  SECURITY_ATTRIBUTES inherited = {sizeof inherited, NULL, TRUE};
  HANDLE keys = GetStdHandle(STD_INPUT_HANDLE), unused;
  STARTUPINFOW start = {.cb = sizeof start, .dwFlags = STARTF_USESTDHANDLES};
  CreatePipe(&start.hStdInput, &unused, &inherited, 0);
  start.hStdOutput = GetStdHandle(STD_OUTPUT_HANDLE);
  start.hStdError = GetStdHandle(STD_ERROR_HANDLE);

  PROCESS_INFORMATION child;
  SetConsoleCtrlHandler(NULL, FALSE);
  if (!CreateProcessW(NULL, command, NULL, NULL, TRUE, CREATE_NO_WINDOW, NULL, NULL, &start, &child)) return 127;
  FreeConsole();
  while (!AttachConsole(child.dwProcessId) && WaitForSingleObject(child.hProcess, 20) == WAIT_TIMEOUT);
  SetConsoleCtrlHandler(ignore, TRUE);
  CreateThread(NULL, 0, press_keys, keys, 0, NULL);

  DWORD code;
  WaitForSingleObject(child.hProcess, INFINITE);
  GetExitCodeProcess(child.hProcess, &code);
  return code;
}
