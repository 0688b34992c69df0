autocmd BufNewFile,BufRead *.llg setfiletype llg
