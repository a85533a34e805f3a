%option noyywrap
DIGITS  [0-9]+
%%
{DIGITS}("."{DIGITS})?  { yylval.number = atof(yytext); return NUM; }
"**"                    return POW;
[ \t\r\n]+              ;
.                       return yytext[0];
