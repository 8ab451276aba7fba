#lang racket/base
; Literals and comments.
'(1 -2 +3 #x1F #b-101 #o17 #d10 #e1.5 #i1/4 6/4 -0 4/2 1e3 .5 5. -0.0 1E-2 #e1e3)
'(4611686018427387903 4611686018427387904 -4611686018427387905 #xFFFFFFFFFFFFFFFFFF)
'(+inf.0 -inf.0 +nan.0 1e400 1e-400 #i1/3 #x1.8 0.1 123456789012345678901234567890.0)
(map symbol? '(+ - ... 1+ -a 1/ 1e 1.2.3 +.e1 a.b |1| \1 #%app))
(map symbol->string '(|a b| a\ b a|B|c λ ||))
(map char->integer '(#\a #\space #\newline #\nul #\tab #\λ #\u3bb #\101 #\( #\; #\x #\1))
(map char->integer (string->list "\a\b\t\n\e\"\\\x41\101\u03bb\U1F600\uD83D\uDE00"))
"one \
two"
#<<END
a "here"
string
END
'(a . (b . (c . ())))
'(a b . c)
(1 . < . 2)
'{a [b] #(1 #(2)) #3(x) #t #true #F #:key}
'(#;skipped a #;#;b c #| one #| two |# |# d)
''(a `(b ,c ,@d))
(let ([get (lambda () '(1))]) (list (eq? (get) (get)) (eq? (get) '(1))))
(unbox '#&7)
(hash-ref #hash((a . 1) (b . (2 3))) 'b)
(let ([x 1] [xs '(2 3)])
  (list `(,x ,@xs . ,x) `(,@xs ,@xs) `#(0 ,x ,@xs) `(1 `(2 ,(3 ,x))) `(0 ,@x) `,x
        (let ([unquote 0]) `(,x))))
