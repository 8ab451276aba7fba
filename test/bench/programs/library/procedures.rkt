#lang racket
;; Prints, for each procedure, the milliseconds that its calls took and the last result.

;; Through a vector that changes, so that no compiler knows the value.
(define hiding-place (make-vector 1 #f))
(define (hidden value) (vector-set! hiding-place 0 value) (vector-ref hiding-place 0))

(define-syntax measure
  (syntax-rules ()
    [(_ name count (i) call)
     (let ([start (current-process-milliseconds)])
       (let loop ([i 0])
         (when (< i count) (vector-set! hiding-place 0 call) (loop (+ i 1))))
       (display name) (display "\t")
       (display (- (current-process-milliseconds) start)) (display "\t")
       (display (summary (vector-ref hiding-place 0))) (newline))]))

(define (summary value)
  (cond [(list? value) (length value)]
        [(string? value) (string-length value)]
        [(vector? value) (vector-length value)]
        [(number? value) (if (integer? value) (modulo (inexact->exact value) 1000003) 0)]
        [else (and value #t)]))

(define (numbers count) (let loop ([i 0]) (if (< i count) (cons i (loop (+ i 1))) '())))
(define (scramble i) (modulo (* (+ i 1) 7919) 100003))
(define (word i) (string-append "word" (number->string (scramble i))))

(define three (hidden (numbers 3)))
(define hundred (hidden (numbers 100)))
(define hundred-again (hidden (numbers 100)))
(define million (hidden (numbers 1000000)))
(define scrambled (hidden (map scramble (numbers 1000))))
(define words (hidden (list->vector (map word (numbers 1024)))))
(define (some-word i) (vector-ref words (bitwise-and i 1023)))
(define by-number (hidden (map (lambda (i) (cons i i)) (numbers 20))))
(define by-word (hidden (map (lambda (i) (cons (word i) i)) (numbers 20))))
(define by-symbol (hidden '((a . 1) (b . 2) (c . 3) (d . 4) (e . 5) (f . 6))))
(define (tree depth) (if (= depth 0) 'leaf (list (tree (- depth 1)) depth (tree (- depth 1)))))
(define small-trees (hidden (cons (tree 2) (tree 2))))
(define plus (hidden +))
(define less? (hidden <))
(define successor (hidden (lambda (n) (+ n 1))))

(define (table-of keys table) (for-each (lambda (key) (hash-set! table key 0)) keys) table)
(define number-table (hidden (table-of (numbers 1024) (make-hasheqv))))
(define symbol-table (hidden (table-of (map car by-symbol) (make-hasheq))))
(define word-table (hidden (table-of (vector->list words) (make-hash))))
(define pair-table (hidden (table-of by-number (make-hash))))
(define identity-table (hidden (table-of (vector->list words) (make-hasheq))))

;;; Lists

(measure "map" 200000 (i) (map (lambda (n) (+ n i)) hundred))
(measure "map, unknown procedure" 200000 (i) (map successor hundred))
(measure "map, three elements" 5000000 (i) (map successor three))
(measure "map, a million elements" 10 (i) (map successor million))
(measure "map +, two lists" 200000 (i) (map + hundred hundred))
(measure "for-each" 300000 (i) (begin (for-each successor hundred) i))
(measure "filter" 200000 (i) (filter even? hundred))
(measure "foldl +" 300000 (i) (foldl + 0 hundred))
(measure "foldr cons" 200000 (i) (foldr cons '() hundred))
(measure "append" 200000 (i) (append hundred three))
(measure "append, three elements" 5000000 (i) (append three three))
(measure "append, three lists" 3000000 (i) (append three three three))
(measure "reverse" 200000 (i) (reverse hundred))
(measure "reverse, three elements" 5000000 (i) (reverse three))
(measure "length" 500000 (i) (length hundred))
(measure "length, three elements" 10000000 (i) (length three))
(measure "list-ref" 5000000 (i) (list-ref hundred (bitwise-and i 15)))
(measure "assq" 10000000 (i) (assq 'e by-symbol))
(measure "assoc, numbers" 3000000 (i) (assoc (bitwise-and i 15) by-number))
(measure "assoc, strings" 500000 (i) (assoc (some-word (bitwise-and i 15)) by-word))
(measure "member" 1000000 (i) (member (bitwise-and i 63) hundred))
(measure "equal?, long lists" 200000 (i) (equal? hundred hundred-again))
(measure "equal?, small trees" 2000000 (i) (equal? (car small-trees) (cdr small-trees)))
(measure "sort" 1000 (i) (sort scrambled <))
(measure "sort, sorted" 10000 (i) (sort hundred <))

;;; Procedures as values

(measure "+ as a value" 20000000 (i) (plus i 1))
(measure "< as a value" 20000000 (i) (less? i 1))
(measure "apply +" 200000 (i) (apply + hundred))
(measure "apply, three arguments" 5000000 (i) (apply plus three))
(measure "apply max" 200000 (i) (apply max hundred))
(measure "apply append" 1000000 (i) (apply append (list three three three three)))

;;; Vectors and hashes

(measure "make-vector" 5000000 (i) (make-vector 10 i))
(measure "list->vector" 300000 (i) (list->vector hundred))
(measure "vector-map" 20000 (i) (vector-map string-length words))
(measure "vector-copy" 100000 (i) (vector-copy words))

(measure "hash-ref, numbers" 5000000 (i) (hash-ref number-table (bitwise-and i 1023) #f))
(measure "hash-ref, symbols" 10000000 (i) (hash-ref symbol-table 'e #f))
(measure "hash-ref, strings" 2000000 (i) (hash-ref word-table (some-word i) #f))
(measure "hash-ref, pairs" 2000000 (i) (hash-ref pair-table (cons 3 (bitwise-and i 3)) #f))
(measure "hash-ref, identities" 5000000 (i) (hash-ref identity-table (some-word i) #f))
(measure "hash-set!, a million keys" 1 (i) (hash-count (table-of million (make-hasheqv))))
(measure "hash-update!" 3000000 (i)
         (begin (hash-update! number-table (bitwise-and i 1023) successor 0) i))

;;; Strings and numbers

(measure "string-append" 3000000 (i) (string-append (some-word i) "-suffix"))
(measure "string-append, three" 2000000 (i) (string-append "<" (some-word i) ">"))
(measure "substring" 5000000 (i) (substring (some-word i) 1 4))
(measure "string=?" 5000000 (i) (string=? (some-word i) (some-word (+ i 1))))
(measure "string->list" 2000000 (i) (string->list (some-word i)))
(measure "string->symbol" 2000000 (i) (string->symbol (some-word i)))
(measure "symbol->string" 5000000 (i) (symbol->string (caar by-symbol)))
(measure "char-alphabetic?" 10000000 (i) (char-alphabetic? (integer->char (bitwise-and i 127))))
(measure "number->string" 500000 (i) (number->string i))
(measure "number->string, floats" 50000 (i) (number->string (/ i 7.0)))
(measure "string->number" 500000 (i) (string->number (hidden "123456")))
(measure "format" 200000 (i) (format "~a and ~s" i (some-word i)))
(measure "display" 10 (i)
         (let ([port (open-output-string)])
           (do ([n 0 (+ n 1)]) ((= n 30000) (get-output-string port))
             (display n port) (display three port) (display " " port))))
(measure "arithmetic-shift" 20000000 (i) (arithmetic-shift i (- (bitwise-and i 7) 3)))
(measure "expt" 5000000 (i) (expt i 2))
(measure "gcd" 1000000 (i) (gcd i 360360))
(measure "exact->inexact" 10000000 (i) (exact->inexact i))
(measure "floor" 5000000 (i) (inexact->exact (floor (* i 0.37))))
(measure "number?" 20000000 (i) (number? (some-word i)))
(measure "fractions" 1000000 (i) (+ (/ i 7) (/ 3 (+ i 1))))
(measure "two-word integers" 2000000 (i) (modulo (* (+ i 6364136223846793) 1442695040889) 1000000007))
(measure "factorial" 100 (i) (foldl * 1 (cdr (numbers 1000))))
