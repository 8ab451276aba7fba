;; Gauche's own names, for scripts.

(%module script/gauche)

(%export print %gauche-print)
(%export ^ lambda)
(%export call/pc shift*)
(%export define-constant define)
(%export flush flush-output)
(%export remove filter-not)
(%export string-split %split-at-character)

(define (%gauche-print . items)
  (for-each display items)
  (newline))

(define (errorf pattern . arguments) (%r7rs-error (%apply format pattern arguments)))

(define-syntax-rule (let1 name value body ...) (let ([name value]) body ...))
(define-syntax-rule (rlet1 name value body ...) (let ([name value]) body ... name))
(define-syntax-rule (if-let1 name value branch ...) (let ([name value]) (if name branch ...)))

(define-syntax-rule (dotimes (name count result ...) body ...)
  (begin (for ([name (in-range count)]) body ... (void)) result ...))

(define-syntax-rule (dolist (name items result ...) body ...)
  (begin (for ([name (in-list items)]) body ... (void)) result ...))

(define-syntax-rule (until test body ...) (while (not test) body ...))

(define-syntax-rule (push! name item) (set! name (cons item name)))
(define-syntax-rule (pop! name) (begin0 (car name) (set! name (cdr name))))

(define-syntax inc!
  (syntax-rules ()
    [(_ name) (inc! name 1)]
    [(_ name step) (begin (set! name (+ name step)) name)]))

(define-syntax dec!
  (syntax-rules ()
    [(_ name) (dec! name 1)]
    [(_ name step) (inc! name (- step))]))
