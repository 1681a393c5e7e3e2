@rem `npm start` and `npm run dev` use exec, so that npm signals and waits for Waybill and not a shell.
@rem cmd.exe has no exec, and finds this file in its place.
@%*
